//! The thread that computes. It takes only the newest request, and a new one cancels the one in hand.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::wakeup::Wakeup;
use crate::comparison::Comparison;
use crate::engine::Selection;
use crate::support::Cancel;
use crate::tui::pane::PaneRequest;
use crate::tui::state::Answered;
use crate::views::{Depth, View};

#[derive(Clone)]
struct WorkOrder {
    request: PaneRequest,
    cancel: Cancel,
}

pub struct Worker {
    orders: Sender<WorkOrder>,
    newest: Option<WorkOrder>,
}

impl Worker {
    pub fn start(comparison: Arc<Comparison>, results: Sender<Wakeup>) -> Self {
        let (orders, queue) = mpsc::channel();
        thread::spawn(move || serve(&comparison, &queue, &results));
        Self { orders, newest: None }
    }

    /// Returns whether the request was a new one.
    pub fn ask(&mut self, request: PaneRequest) -> bool {
        if self.newest.as_ref().is_some_and(|newest| newest.request == request) {
            return false;
        }
        let order = WorkOrder { request, cancel: Cancel::default() };
        if let Some(older) = self.newest.replace(order.clone()) {
            older.cancel.cancel();
        }
        self.orders.send(order).is_ok()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some(order) = &self.newest {
            order.cancel.cancel();
        }
    }
}

fn serve(comparison: &Comparison, queue: &Receiver<WorkOrder>, results: &Sender<Wakeup>) {
    let mut prepared: Option<Selection> = None;
    while let Ok(first) = queue.recv() {
        let order = queue.try_iter().last().unwrap_or(first);
        answer(comparison, &order, &order.request.views, Depth::Quick, results);
        // The quick answer is shown at once, and what refines it follows.
        let slow: Vec<View> = order.request.views.iter().copied().filter(|view| view.has_slow_part()).collect();
        if !slow.is_empty() {
            answer(comparison, &order, &slow, Depth::Full, results);
        }
        // Moving the period or changing the pane leaves nothing new to index.
        let whole = order.request.selection.over_all_times();
        if prepared.as_ref() != Some(&whole) {
            // Whatever fails here will be reported if the user asks for it.
            prepared = comparison.prepare(&whole, &order.cancel).is_ok().then_some(whole);
        }
    }
}

fn answer(comparison: &Comparison, order: &WorkOrder, views: &[View], depth: Depth, results: &Sender<Wakeup>) {
    let WorkOrder { request, cancel } = order;
    comparison.answer_one_by_one(views, &request.selection, depth, cancel, |answer| {
        if !cancel.is_cancelled() {
            let _ = results.send(Wakeup::Answered(Answered { request: request.clone(), answer }));
        }
    });
}
