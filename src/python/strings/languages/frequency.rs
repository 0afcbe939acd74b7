//! pandas' frequencies, such as `"15min"`, `"ME"` and `"W-MON"`.

use super::calendar::{Day, MONTHS, Schedule, WEEKDAYS};
use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("frequency");

/// The column that tells when a frequency falls. `frequency.tsv` describes its values.
const RULE: usize = 3;
const SECONDS_IN_A_DAY: u64 = 86_400;
/// An example steps through the calendar day by day, so it is given for small multiples only.
const MAX_MULTIPLE: u64 = 1000;

/// One part of a frequency: `2W-MON`.
struct Term<'a> {
    multiple: &'a str,
    rule: Vec<&'static str>,
    suffix: Option<&'a str>,
}

/// `is_period` is for spans of time, which have other names than points in time.
/// None for the word that asks pandas to find the frequency itself.
pub fn read(text: &str, is_period: bool) -> Option<Reading> {
    (text != "infer").then_some(())?;
    let mut reading = Reading::new(&WORDS, if is_period { "title period" } else { "title" });
    let (mut scan, mut terms) = (Scanner::new(text), Vec::new());
    loop {
        scan.take_while(char::is_whitespace);
        if scan.peek().is_none() {
            break;
        }
        let start = scan.at;
        let term = read_term(&mut scan, is_period, &mut reading);
        let is_fixed = |term: &Option<Term<'_>>| term.as_ref().is_none_or(Term::is_fixed);
        if terms.first().is_some_and(|first| !is_fixed(first) || !is_fixed(&term)) {
            reading.fail(scan.range_from(start), "not added", &[]);
        }
        terms.push(term);
    }
    let terms: Option<Vec<_>> = terms.into_iter().collect();
    if let Some(moments) = terms.filter(|_| !is_period).and_then(|terms| first_moments(&terms)) {
        let shown = Phrase::list(moments.iter().map(|own| Phrase::code(own)).collect(), ", ");
        let start = Day::EXAMPLE.to_string();
        reading.add_example("example", text, &start, &moments.join(", ")).sentence =
            WORDS.fill("example", &[Phrase::default(), Phrase::code(&start), shown]);
    }
    Some(reading)
}

fn read_term<'a>(
    scan: &mut Scanner<'a>,
    is_period: bool,
    reading: &mut Reading,
) -> Option<Term<'a>> {
    let start = scan.at;
    scan.take_one_of("+-");
    scan.number();
    if scan.skip(".") {
        scan.number();
    }
    let multiple = scan.text_from(start);
    scan.take_while(char::is_whitespace);
    let name = scan.take_while(|next| next.is_ascii_alphabetic());
    let suffix = scan.skip("-").then(|| scan.take_while(|it| it.is_alphanumeric() || it == '-'));
    if scan.at == start {
        scan.take();
    }
    let range = scan.range_from(start);

    // An old name's row holds the present name, and the note on the change.
    let period = Some(format!("period {name}")).filter(|key| is_period && WORDS.has(key));
    let old = WORDS.column(&format!("old {name}"), 1).filter(|_| period.is_none());
    let present = old.unwrap_or(name);
    let old_period = Some(format!("period {}", present.trim_end_matches('E')))
        .filter(|key| is_period && old.is_some() && WORDS.has(key));
    let key = period.or(old_period).unwrap_or_else(|| format!("alias {present}"));
    if !WORDS.has(&key) {
        reading.reject(range, "unknown", &[]);
        return None;
    }
    let rule = WORDS.column(&key, RULE).unwrap_or_default().split(' ').collect();
    let term = Term { multiple, rule, suffix };
    let anchor = term.anchor();
    if anchor.is_none() {
        reading.fail(range.clone(), "bad suffix", &[]);
    } else if multiple.contains('.') && !term.is_fixed() {
        reading.fail(range.clone(), "fraction", &[]);
    } else if is_period && key.starts_with("alias") && !term.is_fixed() && !"BW".contains(present) {
        reading.fail(range.clone(), "no period", &[]);
    }

    let count = Phrase::text(if multiple.is_empty() { "1" } else { multiple });
    let arguments = [count, anchor.unwrap_or_else(|| Phrase::text("…"))];
    let piece = reading.add(range, &key, &arguments);
    if !term.is_fixed() && !matches!(multiple, "" | "1") {
        let step = WORDS.fill("multiple", &arguments);
        piece.meaning = std::mem::take(&mut piece.meaning).then(", ", step);
    }
    if old.is_some() {
        let change = WORDS.column(&format!("old {name}"), 2).unwrap_or("renamed");
        let present = key.rsplit(' ').next().unwrap_or(present);
        piece.note = WORDS.fill(change, &[Phrase::code(present)]).sentence();
    }
    Some(term)
}

impl Term<'_> {
    /// Whether it is a length of time, which can be split and added to others.
    fn is_fixed(&self) -> bool {
        self.rule[0] == "fixed"
    }

    /// The suffix, or the one that is meant where there is none.
    fn suffix_or_default(&self) -> String {
        self.suffix.or(self.rule.get(1).copied()).unwrap_or_default().to_ascii_uppercase()
    }

    /// What the suffix says, in words. None for one that this frequency does not take.
    fn anchor(&self) -> Option<Phrase> {
        let suffix = self.suffix_or_default();
        let named = |names: &[&str], short: &str| {
            names.iter().position(|name| name[..3].eq_ignore_ascii_case(short))
        };
        let text = match self.rule[..] {
            ["week" | "last-week", ..] => WEEKDAYS[named(&WEEKDAYS, &suffix)?].to_owned(),
            ["week-of-month"] => {
                let (week, day) = suffix.split_at_checked(1)?;
                let week = ["first", "second", "third", "fourth"].get("1234".find(week)?)?;
                format!("{week} {}", WEEKDAYS[named(&WEEKDAYS, day)?])
            }
            ["months", _, step, ..] if step != "1" => {
                let (month, step) = (named(&MONTHS, &suffix)?, step.parse().ok()?);
                let months = (month % step..12).step_by(step).map(|it| Phrase::text(MONTHS[it]));
                return Some(Phrase::list(months.collect(), " and "));
            }
            ["half-month", _, edge] => {
                let first = if edge == "start" { 2 } else { 1 };
                suffix.parse().ok().filter(|day| (first..=27u8).contains(day))?.to_string()
            }
            ["fiscal"] => return self.suffix.map(Phrase::code),
            _ => return self.suffix.is_none().then(Phrase::default),
        };
        Some(Phrase::text(text))
    }

    fn schedule(&self) -> Option<Schedule> {
        let suffix = self.suffix_or_default();
        let find = |names: &[&str]| {
            names.iter().position(|name| suffix.ends_with(&name[..3].to_ascii_uppercase()))
        };
        Some(match self.rule[..] {
            ["business"] => Schedule::BusinessDays,
            ["week", _] => Schedule::Weekly(find(&WEEKDAYS)?),
            ["last-week"] => Schedule::LastWeekdayOfMonth(find(&WEEKDAYS)?),
            ["week-of-month"] => {
                Schedule::WeekdayOfMonth(suffix.get(..1)?.parse().ok()?, find(&WEEKDAYS)?)
            }
            ["half-month", _, edge] => {
                Schedule::TwiceAMonth { day: suffix.parse().ok()?, at_end: edge == "end" }
            }
            ["months", _, step, edge, ref days @ ..] => Schedule::Months {
                month: find(&MONTHS)?,
                step: step.parse().ok()?,
                at_end: edge == "end",
                is_business: days == ["business"],
            },
            _ => return None,
        })
    }
}

/// The first three moments of a range that starts on the example's day.
fn first_moments(terms: &[Term<'_>]) -> Option<Vec<String>> {
    let multiple = |term: &Term<'_>| match term.multiple {
        "" => Some(1),
        digits => digits.parse::<u64>().ok().filter(|count| (1..=MAX_MULTIPLE).contains(count)),
    };
    if let [term] = terms
        && !term.is_fixed()
    {
        let (schedule, step) = (term.schedule()?, multiple(term).filter(|step| *step <= 24)?);
        let days = Day::EXAMPLE.onward().take(80 * 366).filter(|day| schedule.has(*day));
        return Some(days.step_by(step as usize).take(3).map(|day| day.to_string()).collect());
    }
    let seconds = |term: &Term<'_>| Some(multiple(term)? * term.rule.get(1)?.parse::<u64>().ok()?);
    let step = terms.iter().map(seconds).sum::<Option<u64>>()?;
    (1..=MAX_MULTIPLE * SECONDS_IN_A_DAY).contains(&step).then_some(())?;
    let moments = (0..3).map(|index| {
        let (days, time) = (index * step / SECONDS_IN_A_DAY, index * step % SECONDS_IN_A_DAY);
        let day = Day::EXAMPLE.onward().nth(days as usize)?;
        let clock = format!("{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
        let clock = if step % 60 == 0 { &clock[..5] } else { &clock };
        Some(match step {
            _ if step % SECONDS_IN_A_DAY == 0 => day.to_string(),
            _ if 2 * step < SECONDS_IN_A_DAY => clock.to_owned(),
            _ => format!("{day} {clock}"),
        })
    });
    moments.collect()
}
