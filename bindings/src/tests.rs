//! The driver against single calls, for every form and task, with special elements among the others.

use invariate::Stream;

use crate::driver::takes_all;
use crate::*;

/// What this host makes of a special element.
const SPECIAL: u64 = 12345;

struct Table {
    form: &'static Form,
    rows: Vec<Values>,
    arguments: Vec<u64>,
    results: Vec<u64>,
}

impl Parameters for Table {
    type Stop = ();

    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        column.iter_mut().zip(&self.rows[start..]).for_each(|(slot, row)| *slot = row[place]);
    }

    fn admits(&mut self, _position: usize, values: Values) -> Result<bool, ()> {
        Ok(self.form.law(values).is_ok())
    }
}

impl Host for Table {
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        slots.copy_from_slice(&self.arguments[start..][..slots.len()]);
    }

    fn special(&mut self, _position: usize, _is_admitted: bool) -> u64 {
        SPECIAL
    }

    fn write(&mut self, start: usize, results: &[u64]) {
        assert_eq!(start, self.results.len());
        self.results.extend(results);
    }
}

fn forms() -> impl Iterator<Item = &'static Form> {
    forms::ALL
        .iter()
        .flat_map(|&form| [Some(form), form.with_zeros(false), form.with_zeros(true)])
        .flatten()
}

fn rows(form: &Form, len: u64) -> Vec<Values> {
    let counts = [0, 1, 7, 300, 5000, (1 << 62) - 1, u64::MAX];
    let reals = [0.0, 1e-300, 1e-16, 0.01, 0.3, 0.9, 1.0, 40.0, 9e15, 1e30, -1.0, f64::NAN];
    let value = |place: usize, i| match Stream::new(1, place as u64).word(i) as usize {
        _ if place >= form.names.len() => 0,
        choice if place < form.counts => counts[choice % counts.len()],
        choice => reals[choice % reals.len()].to_bits(),
    };
    (0..len).map(|i| std::array::from_fn(|place| value(place, i))).collect()
}

#[test]
fn an_ordinary_row_gives_a_law_whose_draws_fit_a_signed_integer() {
    for form in forms() {
        assert!(form.law(form.neutral).is_ok());
        for values in rows(form, 2000).into_iter().filter(|&values| (form.is_ordinary)(values)) {
            assert!(form.law(values).unwrap().variate(u64::MAX) < (1 << 63) - 1, "{values:?}");
        }
    }
}

#[test]
fn a_rough_inverse_is_exact_or_refused() {
    let tails = [Tail::Cdf, Tail::Sf, Tail::LnCdf, Tail::LnSf];
    for (form, tail) in forms().flat_map(|form| tails.map(|tail| (form, tail))) {
        let level =
            |i: u64| match (invariate::uniform(Stream::new(5, 6).word(i)), i.is_multiple_of(4)) {
                (u, is_far) if tail.is_ln() => u.ln() * if is_far { 500.0 } else { 1.0 },
                (u, is_far) => u.powi(if is_far { 100 } else { 1 }),
            };
        let [exact, rough] = [Task::Inverse(tail), Task::RoughInverse(tail)].map(|task| {
            let arguments = (0..520).map(|i| level(i).to_bits()).collect();
            let mut table = Table { form, rows: rows(form, 520), arguments, results: Vec::new() };
            run(form, task, 520, &mut table).unwrap();
            table.results
        });
        assert!(exact.iter().zip(&rough).all(|(exact, rough)| [*exact, SPECIAL].contains(rough)));
        assert!(form.is_hurdle.is_some() || rough.iter().any(|&count| count != SPECIAL));
    }
}

#[test]
fn a_batch_equals_the_single_calls() {
    let (stream, tail) = (Stream::new(3, 4).at(9), Tail::LnSf);
    let functions = [Function::LnPmf, Function::Tail(tail)];
    let others = [Task::Draw, Task::KeyedDraw(&stream), Task::Inverse(tail)];
    for (form, len) in forms().flat_map(|form| [(form, 5), (form, 700)]) {
        for task in functions.map(Task::Probability).into_iter().chain(others) {
            let argument = |i: u64| match task {
                Task::Probability(_) => (i % 9).wrapping_sub(1),
                Task::Inverse(_) => (-((i % 9) as f64)).to_bits(),
                _ => stream.word(9 + i),
            };
            let (rows, arguments) = (rows(form, len), (0..len).map(argument).collect());
            let table = &mut Table { form, rows, arguments, results: Vec::new() };
            run(form, task, len as usize, table).unwrap();
            for (i, &slot) in table.arguments.iter().enumerate() {
                let law = form.law(table.rows[i]).ok().filter(|_| takes_all(task, &[slot]));
                let single = |law: Law| match task {
                    Task::Probability(_) => law.compute(task, slot),
                    Task::Inverse(_) => {
                        law.compute(task, slot).map(|count| (count as f64).to_bits())
                    }
                    _ => Some(law.variate(slot)),
                };
                assert_eq!(table.results[i], law.and_then(single).unwrap_or(SPECIAL), "{i}");
            }
        }
    }
}
