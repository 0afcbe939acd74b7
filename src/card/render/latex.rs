//! LaTeX mathematics as readable Unicode.

const MAX_DEPTH: usize = 16;

/// Commands that stand for a character, as `name character` pairs.
const SYMBOLS: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ \
    vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ \
    phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ \
    Psi Ψ Omega Ω sum ∑ prod ∏ int ∫ iint ∬ oint ∮ infty ∞ partial ∂ nabla ∇ ell ℓ hbar ℏ Re ℜ \
    Im ℑ cdot · times × div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet • otimes ⊗ oplus ⊕ odot ⊙ \
    le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ ne ≠ neq ≠ lt < gt > ll ≪ gg ≫ approx ≈ sim ∼ \
    simeq ≃ cong ≅ equiv ≡ propto ∝ in ∈ notin ∉ subset ⊂ subseteq ⊆ supset ⊃ cup ∪ cap ∩ \
    bigcup ⋃ bigcap ⋂ setminus ∖ emptyset ∅ forall ∀ exists ∃ neg ¬ land ∧ wedge ∧ lor ∨ vee ∨ \
    to → rightarrow → longrightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ implies ⇒ \
    Leftarrow ⇐ Leftrightarrow ⇔ iff ⇔ mapsto ↦ ldots … dots … dotsc … cdots ⋯ vdots ⋮ ddots ⋱ \
    langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lbrace { rbrace } vert | lvert | rvert | \
    mid | Vert ‖ lVert ‖ rVert ‖ | ‖ perp ⊥ top ⊤ intercal ⊤ angle ∠ prime ′ dagger † degree ° \
    colon : bmod mod";

/// Each of these pairs a character with its raised, lowered or double-struck form.
const RAISED: &str =
    "0⁰1¹2²3³4⁴5⁵6⁶7⁷8⁸9⁹+⁺-⁻=⁼(⁽)⁾aᵃbᵇcᶜdᵈeᵉiⁱjʲkᵏmᵐnⁿpᵖrʳsˢtᵗxˣyʸzᶻHᴴNᴺTᵀ⊤ᵀ′′∘°††";
const LOWERED: &str = "0₀1₁2₂3₃4₄5₅6₆7₇8₈9₉+₊-₋=₌(₍)₎aₐeₑiᵢjⱼkₖlₗmₘnₙoₒpₚrᵣsₛtₜuᵤvᵥxₓ";
const DOUBLE_STRUCK: &str = "CℂE𝔼NℕPℙQℚRℝZℤ";

pub fn to_unicode(source: &str) -> String {
    let mut reader = Reader { rest: source, depth: 0 };
    let mut text = String::new();
    while !reader.rest.is_empty() {
        // A stray closing brace ends a sequence early.
        text.push_str(&reader.sequence());
    }
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    /// Reads up to the brace that closes the current group, and takes it.
    fn sequence(&mut self) -> String {
        let (mut numerator, mut text) = (None, String::new());
        while !self.rest.is_empty() && !self.take("}") {
            if numerator.is_none() && self.take("\\over ") {
                numerator = Some(std::mem::take(&mut text));
            }
            text.push_str(&self.item());
        }
        match numerator {
            Some(numerator) => format!("({})", quotient(numerator.trim(), text.trim())),
            None => text,
        }
    }

    fn item(&mut self) -> String {
        let mut chars = self.rest.chars();
        let Some(c) = chars.next() else {
            return String::new();
        };
        self.rest = chars.as_str();
        if self.depth >= MAX_DEPTH {
            return c.to_string();
        }
        self.depth += 1;
        let text = match c {
            '{' => self.sequence(),
            '\\' => self.command(),
            '^' => script('^', &self.argument(), RAISED),
            '_' => script('_', &self.argument(), LOWERED),
            // A blank line parts two equations.
            '\n' if self.take("\n") => "\n".to_owned(),
            '&' | '~' | '\n' => " ".to_owned(),
            _ => c.to_string(),
        };
        self.depth -= 1;
        text
    }

    fn argument(&mut self) -> String {
        self.rest = self.rest.trim_start();
        self.item().trim().to_owned()
    }

    fn take(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// A run of letters, or else one character.
    fn name(&mut self) -> &'a str {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let end = self.rest.ceil_char_boundary(letters.max(1));
        let (name, rest) = self.rest.split_at_checked(end).unwrap_or_default();
        self.rest = rest;
        name
    }

    fn command(&mut self) -> String {
        let name = self.name();
        match name {
            "\\" | "cr" => "\n".to_owned(),
            "," | ";" | ":" | "\n" | "quad" | "qquad" => " ".to_owned(),
            "left" | "right" => {
                self.take(".");
                String::new()
            }
            "!" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" | "displaystyle" | "textstyle" | "limits" | "nolimits" | "rm" | "bf"
            | "it" | "nonumber" => String::new(),
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                let quotient = quotient(&self.argument(), &self.argument());
                let touches_factor =
                    self.rest.starts_with(|c: char| c.is_alphanumeric() || c == '\\');
                quotient
                    + if touches_factor && !self.rest.starts_with("\\right") { " " } else { "" }
            }
            "binom" => format!("C({}, {})", self.argument(), self.argument()),
            "sqrt" if self.take("[3]") => format!("∛{}", grouped(&self.argument())),
            "sqrt" => format!("√{}", grouped(&self.argument())),
            "pmod" => format!("(mod {})", self.argument()),
            "mathbb" => {
                let letters = self.argument();
                translated(&letters, DOUBLE_STRUCK).unwrap_or(letters)
            }
            "hat" | "widehat" => self.accented(name, '\u{302}'),
            "bar" | "overline" => self.accented(name, '\u{304}'),
            "tilde" | "widetilde" => self.accented(name, '\u{303}'),
            "dot" => self.accented(name, '\u{307}'),
            "vec" => self.accented(name, '\u{20d7}'),
            "begin" | "end" => self.environment(name == "begin"),
            "operatorname" | "boldsymbol" | "bm" | "mbox" => self.item(),
            _ if name.starts_with("text") || name.starts_with("math") => self.item(),
            _ => {
                let mut table = SYMBOLS.split(' ');
                let mut pairs = std::iter::from_fn(|| table.next().zip(table.next()));
                match pairs.find(|&(known, _)| known == name) {
                    Some((_, symbol)) => symbol.to_owned(),
                    // A function such as `\sin` needs a space before the next command.
                    None if name.len() > 1
                        && self.rest.starts_with(['\\', '{'])
                        && !self.rest.starts_with("\\left") =>
                    {
                        format!("{name} ")
                    }
                    None => name.to_owned(),
                }
            }
        }
    }

    fn accented(&mut self, name: &str, accent: char) -> String {
        let base = self.argument();
        match base.chars().count() {
            1 => format!("{base}{accent}"),
            _ => format!("{name}({base})"),
        }
    }

    fn environment(&mut self, begins: bool) -> String {
        let name = self.argument();
        if begins && name == "array" {
            self.argument();
        }
        match (name.as_str(), begins) {
            ("cases", true) => "{\n",
            ("cases", false) => "\n}",
            (name, true) if name.ends_with("matrix") => "[",
            (name, false) if name.ends_with("matrix") => "]",
            _ => "",
        }
        .to_owned()
    }
}

fn script(mark: char, text: &str, forms: &str) -> String {
    let compact = text.replace(' ', "");
    match translated(&compact, forms) {
        Some(small) => small,
        None if text.chars().all(|c| c.is_ascii_alphanumeric()) && mark == '_'
            || text.chars().count() == 1 =>
        {
            format!("{mark}{text}")
        }
        None => format!("{mark}({text})"),
    }
}

fn translated(text: &str, forms: &str) -> Option<String> {
    let form = |c| {
        let mut pairs = forms.chars().step_by(2).zip(forms.chars().skip(1).step_by(2));
        pairs.find(|&(plain, _)| plain == c).map(|(_, form)| form)
    };
    text.chars().map(form).collect()
}

fn quotient(numerator: &str, denominator: &str) -> String {
    let letters =
        denominator.chars().filter(|c| c.is_ascii_alphabetic() || ('Α'..='ω').contains(c));
    // `a/bc` would leave open what `c` belongs to.
    let is_product =
        letters.count() > 1 && !denominator.ends_with(')') && !denominator.starts_with(['d', '∂']);
    match is_product {
        true => format!("{}/({denominator})", grouped(numerator)),
        false => format!("{}/{}", grouped(numerator), grouped(denominator)),
    }
}

/// The text in parentheses, unless it already reads as one operand.
fn grouped(text: &str) -> String {
    let is_compound = crate::card::top_level(text).any(|(_, c)| " +-·×/*±".contains(c));
    let is_product =
        text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(char::is_alphabetic);
    if is_compound || is_product { format!("({text})") } else { text.to_owned() }
}
