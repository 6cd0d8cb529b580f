//! Isotonic regression by pooling adjacent violators (the paper's Algorithm 1), over groups of cases.

/// Cases whose forecasts lie in `first..=last`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Group {
    pub first: f64,
    pub last: f64,
    pub cases: f64,
    /// The sum of the outcomes.
    pub observed: f64,
}

impl Group {
    pub fn mean(&self) -> f64 {
        self.observed / self.cases
    }

    /// The forecast that stands for the whole group.
    pub fn middle(&self) -> f64 {
        self.first.midpoint(self.last)
    }

    pub fn followed_by(self, next: Self) -> Self {
        Self { last: next.last, cases: self.cases + next.cases, observed: self.observed + next.observed, ..self }
    }
}

/// The blocks of the regression so far. Their means rise strictly.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Isotonic {
    blocks: Vec<Group>,
}

impl Isotonic {
    /// Takes in the group with the next larger forecasts.
    pub fn push(&mut self, mut group: Group) {
        while let Some(previous) = self.blocks.pop_if(|last| last.observed * group.cases >= group.observed * last.cases)
        {
            group = previous.followed_by(group);
        }
        self.blocks.push(group);
    }

    pub fn blocks(&self) -> &[Group] {
        &self.blocks
    }

    /// The recalibrated value of a forecast that was in the data.
    pub fn fit(&self, x: f64) -> f64 {
        self.blocks[self.blocks.partition_point(|block| block.first <= x).saturating_sub(1)].mean()
    }

    /// The one block of a forecast that tells nothing apart.
    pub fn flattened(&self) -> Self {
        Self { blocks: self.blocks.iter().copied().reduce(Group::followed_by).into_iter().collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pools_backwards_as_far_as_needed() {
        let mut regression = Isotonic::default();
        for (x, observed) in [(1.0, 0.0), (2.0, 2.0), (3.0, 3.0), (4.0, 0.0), (5.0, 4.0)] {
            regression.push(Group { first: x, last: x, cases: 1.0, observed });
        }
        assert_eq!([1.0, 2.0, 4.0, 5.0].map(|x| regression.fit(x)), [0.0, 5.0 / 3.0, 5.0 / 3.0, 4.0]);
        assert_eq!(regression.flattened().fit(2.0), 1.8);
    }
}
