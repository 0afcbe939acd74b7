//! Enough of a calendar to list the first days of a frequency.

use std::fmt;

pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
#[rustfmt::skip]
pub const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];

/// Months and weekdays are indexes of the lists above.
#[derive(Clone, Copy)]
pub struct Day {
    year: usize,
    month: usize,
    number: usize,
    weekday: usize,
}

/// The days on which a frequency falls.
#[derive(Clone, Copy)]
pub enum Schedule {
    BusinessDays,
    Weekly(usize),
    /// The first, second, third or fourth of a weekday, counted from 1.
    WeekdayOfMonth(usize, usize),
    LastWeekdayOfMonth(usize),
    TwiceAMonth {
        day: usize,
        at_end: bool,
    },
    /// The first or last day of `month`, and of every month a multiple of `step` away.
    Months {
        month: usize,
        step: usize,
        at_end: bool,
        is_business: bool,
    },
}

impl Day {
    /// Sunday, 9 March 2031.
    pub const EXAMPLE: Self = Self { year: 2031, month: 2, number: 9, weekday: 6 };

    /// This day and all after it.
    pub fn onward(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |day| {
            let next = Self { number: day.number + 1, weekday: (day.weekday + 1) % 7, ..*day };
            Some(match day.days_left() {
                0 if day.month == 11 => Self { year: day.year + 1, month: 0, number: 1, ..next },
                0 => Self { month: day.month + 1, number: 1, ..next },
                _ => next,
            })
        })
    }

    /// How many days of its month come after it.
    fn days_left(self) -> usize {
        let divides = |divisor| self.year.is_multiple_of(divisor);
        let length = match self.month {
            1 => 28 + usize::from(divides(4) && (!divides(100) || divides(400))),
            3 | 5 | 8 | 10 => 30,
            _ => 31,
        };
        length - self.number
    }
}

impl Schedule {
    pub fn has(self, day: Day) -> bool {
        let to_edge = |at_end: bool| if at_end { day.days_left() } else { day.number - 1 };
        match self {
            Self::BusinessDays => day.weekday < 5,
            Self::Weekly(weekday) => day.weekday == weekday,
            Self::WeekdayOfMonth(week, weekday) => {
                day.weekday == weekday && day.number.div_ceil(7) == week
            }
            Self::LastWeekdayOfMonth(weekday) => day.weekday == weekday && day.days_left() < 7,
            Self::TwiceAMonth { day: number, at_end } => {
                day.number == number || to_edge(at_end) == 0
            }
            Self::Months { month, step, at_end, is_business } => {
                let is_beside_weekend = day.weekday == if at_end { 4 } else { 0 };
                let is_edge = match to_edge(at_end) {
                    0 => !is_business || day.weekday < 5,
                    1 | 2 => is_business && is_beside_weekend,
                    _ => false,
                };
                is_edge && day.month % step == month % step
            }
        }
    }
}

impl fmt::Display for Day {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}-{:02}-{:02}", self.year, self.month + 1, self.number)
    }
}
