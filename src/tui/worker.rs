//! The thread that computes. It takes only the newest request, and a new one cancels the one in hand.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::Pane;
use crate::engine::{Cancel, Engine, Selection};
use crate::views::{Answer, Depth};

#[derive(Debug, Clone, PartialEq)]
pub struct Request {
    pub selection: Selection,
    pub pane: Pane,
}

pub struct Worker {
    requests: Sender<(Request, Cancel)>,
    newest: Option<(Request, Cancel)>,
}

impl Worker {
    pub fn start(engine: Arc<Engine>, deliver: impl Fn(Request, Answer) + Send + 'static) -> Self {
        let (requests, queue) = mpsc::channel::<(Request, Cancel)>();
        thread::spawn(move || {
            let mut prepared: Option<Selection> = None;
            while let Ok(first) = queue.recv() {
                let (request, cancel) = queue.try_iter().last().unwrap_or(first);
                let has_bands = matches!(request.pane, Pane::View(view) if view.has_slow_part());
                for depth in [Depth::Quick].into_iter().chain(has_bands.then_some(Depth::Full)) {
                    let answer = Answer::new(&engine, &request.selection, &request.pane.views(), depth, &cancel);
                    if !cancel.is_cancelled() {
                        deliver(request.clone(), answer);
                    }
                }
                // Moving the window or changing the pane leaves nothing new to index.
                let whole = request.selection.over_all_times();
                if prepared.as_ref() != Some(&whole) {
                    // Whatever fails here will be reported if the user asks for it.
                    prepared = engine.prepare(&whole, &cancel).is_ok().then_some(whole);
                }
            }
        });
        Self { requests, newest: None }
    }

    /// Returns whether the request was a new one.
    pub fn ask(&mut self, request: Request) -> bool {
        if self.newest.as_ref().is_some_and(|(newest, _)| *newest == request) {
            return false;
        }
        let job = (request, Cancel::default());
        if let Some((_, older)) = self.newest.replace(job.clone()) {
            older.cancel();
        }
        self.requests.send(job).is_ok()
    }
}
