//! The results of the newest request that was answered, which come in one view at a time.

use std::sync::Arc;

use crate::support::{Error, Result};
use crate::tui::pane::PaneRequest;
use crate::views::{Answer, Content, Standings, View, ViewResult};

/// Some or all of the views of a request.
pub struct Answered {
    pub request: PaneRequest,
    pub answer: Answer,
}

#[derive(Default)]
pub struct Results {
    request: Option<PaneRequest>,
    standings: Option<Arc<Standings>>,
    current: Vec<ViewResult>,
    /// Of earlier requests. They stay on screen until they are replaced, so that nothing flickers.
    outdated: Vec<ViewResult>,
}

impl Results {
    pub fn receive(&mut self, Answered { request, answer }: Answered) {
        if self.request.as_ref() != Some(&request) {
            self.outdated.append(&mut self.current);
            self.outdated.retain(|result| request.views.contains(&result.view));
            self.request = Some(request);
        }
        self.standings = answer.standings.ok();
        for result in answer.results {
            self.outdated.retain(|older| older.view != result.view);
            self.current.retain(|older| older.view != result.view);
            self.current.push(result);
        }
    }

    pub fn are_complete_for(&self, request: &PaneRequest) -> bool {
        self.request.as_ref() == Some(request) && self.current.len() == request.views.len()
    }

    /// Whether the view's result is yet to come, while others of the same request are in.
    pub fn lags_behind(&self, view: View) -> bool {
        self.request.is_some() && self.current.iter().all(|result| result.view != view)
    }

    pub fn standings(&self) -> Option<&Standings> {
        self.standings.as_deref()
    }

    pub fn content(&self, view: View) -> Option<Result<&dyn Content, &Error>> {
        let result = self.current.iter().chain(&self.outdated).find(|result| result.view == view)?;
        Some(result.content.as_deref())
    }
}
