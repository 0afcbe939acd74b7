//! How long a match can be, and a text that matches. The text is built, never searched for.

/// A longer example would not help.
const MAX_SAMPLE: usize = 60;
/// How often one character of a class is repeated, where the pattern leaves the choice.
const USUAL_REPEATS: u64 = 3;
/// A class is shown by the first of these that it has any of.
const POOLS: [&str; 5] = ["abcdef", "123456789", "ABCDEF", " ", "-"];

/// What a part of a pattern matches.
#[derive(Clone)]
pub struct Term {
    shortest: u64,
    longest: u64,
    /// None where a match depends on what lies around it.
    steps: Option<Vec<Step>>,
}

#[derive(Clone, PartialEq)]
enum Step {
    /// Never empty.
    OneOf(Vec<char>),
    Anchor(Anchor),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    End,
    Boundary,
    NoBoundary,
}

impl Term {
    pub fn unknown(shortest: u64, longest: u64) -> Self {
        Self { shortest, longest, steps: None }
    }

    pub fn character(character: char) -> Self {
        Self::one_of(|_| false, Some(character))
    }

    /// One character of a class. `member` is shown if the class has no usual letter or digit.
    pub fn one_of(contains: impl Fn(char) -> bool, member: Option<char>) -> Self {
        let pools = POOLS.iter().map(|pool| pool.chars().filter(|&own| contains(own)).collect());
        let mut choices = pools.chain(member.map(|member| vec![member]));
        let choice = choices.find(|choice: &Vec<char>| !choice.is_empty());
        Self { shortest: 1, longest: 1, steps: choice.map(|choice| vec![Step::OneOf(choice)]) }
    }

    pub fn anchor(anchor: Anchor) -> Self {
        Self { shortest: 0, longest: 0, steps: Some(vec![Step::Anchor(anchor)]) }
    }

    pub fn sequence(terms: Vec<Self>) -> Self {
        let empty = Self { shortest: 0, longest: 0, steps: Some(Vec::new()) };
        terms.into_iter().fold(empty, |all, next| Self {
            shortest: all.shortest.saturating_add(next.shortest),
            longest: all.longest.saturating_add(next.longest),
            steps: (all.steps.zip(next.steps))
                .map(|(before, after)| [before, after].concat())
                .filter(|steps| steps.len() <= MAX_SAMPLE),
        })
    }

    pub fn either(branches: Vec<Self>) -> Self {
        Self {
            shortest: branches.iter().map(|branch| branch.shortest).min().unwrap_or(0),
            longest: branches.iter().map(|branch| branch.longest).max().unwrap_or(0),
            steps: branches.into_iter().find_map(|branch| branch.steps),
        }
    }

    pub fn repeated(&self, least: u64, most: Option<u64>, is_possessive: bool) -> Self {
        let most = most.unwrap_or(u64::MAX);
        let steps = self.steps.as_ref().filter(|_| !is_possessive).and_then(|steps| {
            let is_class = matches!(&steps[..], [Step::OneOf(choice)] if choice.len() > 1);
            let count = least.max(most.min(if is_class { USUAL_REPEATS } else { 1 }));
            let length = steps.len().checked_mul(count.try_into().ok()?)?;
            (length <= MAX_SAMPLE).then(|| steps.iter().cycle().take(length).cloned().collect())
        });
        Self {
            shortest: self.shortest.saturating_mul(least),
            longest: self.longest.saturating_mul(most),
            steps,
        }
    }

    pub fn without_sample(&self) -> Self {
        Self::unknown(self.shortest, self.longest)
    }

    pub fn is_anchor(&self) -> bool {
        matches!(self.steps.as_deref(), Some([Step::Anchor(_)]))
    }

    /// Whether a lookbehind may hold it.
    pub fn has_fixed_length(&self) -> bool {
        self.shortest == self.longest && self.longest <= u32::MAX.into()
    }

    /// A text that the whole term matches.
    pub fn sample(&self) -> Option<String> {
        let (mut text, mut anchors, mut run) = (Vec::new(), Vec::new(), 0);
        let steps = self.steps.as_ref()?;
        for (index, step) in steps.iter().enumerate() {
            run = if index > 0 && steps[index - 1] == *step { run + 1 } else { 0 };
            match step {
                Step::OneOf(choice) => text.push(choice[run % choice.len()]),
                Step::Anchor(anchor) => anchors.push((text.len(), *anchor)),
            }
        }
        let is_word = |at: Option<usize>| {
            at.and_then(|at| text.get(at)).is_some_and(|own| own.is_alphanumeric() || *own == '_')
        };
        let holds = |&(at, anchor): &(usize, Anchor)| match anchor {
            Anchor::Start => at == 0,
            Anchor::End => at == text.len(),
            Anchor::Boundary => is_word(at.checked_sub(1)) != is_word(Some(at)),
            Anchor::NoBoundary => is_word(at.checked_sub(1)) == is_word(Some(at)),
        };
        let is_legible = text.iter().all(|own| matches!(own, ' '..='~'))
            && text.iter().any(char::is_ascii_graphic);
        (is_legible && anchors.iter().all(holds)).then(|| text.iter().collect())
    }
}
