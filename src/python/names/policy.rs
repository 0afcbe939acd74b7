//! What a resolver or an inference may draw on. A second try under another policy is a new one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Policy {
    pub helper: HelperUse,
    /// Whether the type of an unknown receiver may be guessed from its name and its use.
    pub guesses: bool,
}

/// What the helper process may be asked for, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum HelperUse {
    Never,
    /// Only for a docstring. Names and types come from the files.
    ForText,
    /// As `ForText`, but `Inference::files_first` may make a second try with `ForTypes`.
    AsFallback,
    ForTypes,
}

/// One table of results for each policy, so that none sees what another has concluded.
#[derive(Default)]
pub struct PerPolicy<T>([[T; 2]; 3]);

impl Policy {
    /// This policy, with no more use of the helper than `most`.
    pub fn limited_to(self, most: HelperUse) -> Self {
        Self { helper: self.helper.min(most), ..self }
    }
}

impl<T> PerPolicy<T> {
    pub fn get(&self, policy: Policy) -> &T {
        let helper = match policy.helper {
            HelperUse::Never => 0,
            // These two reach the same conclusions.
            HelperUse::ForText | HelperUse::AsFallback => 1,
            HelperUse::ForTypes => 2,
        };
        &self.0[helper][usize::from(policy.guesses)]
    }
}
