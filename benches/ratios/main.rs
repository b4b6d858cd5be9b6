//! Prints the tables of `docs/performance.md`, and draws its pictures under `benches/target/`.
//!
//! An argument picks the workloads whose names or titles hold it; `grid` and `pictures` pick those.

mod grid;
mod plane;
#[path = "../../examples/plot/mod.rs"]
mod plot;
mod size;
mod timing;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::env;

use timing::{Timing, time};
use workloads::Workload;

const ROUNDS: usize = 101;

fn print_table(title: &str, group: &[Workload]) {
    let Some(first) = group.first() else { return };
    let paths: Vec<_> = first.paths.iter().map(|&(path, _)| path).collect();
    println!("\n| {title} | {} |\n| --- |{}", paths.join(" | "), " ---: |".repeat(paths.len()));
    for (workload, timings) in group.iter().zip(time(group, ROUNDS)) {
        print!("| {} | {:.1} ns |", workload.name, timings[0].nanoseconds);
        for Timing { nanoseconds, speed_up } in &timings[1..] {
            let digits = if *speed_up < 1.0 { 2 } else { usize::from(*speed_up < 100.0) };
            print!(" {nanoseconds:.1} ns, {speed_up:.digits$}x |");
        }
        println!();
    }
}

fn main() -> plot::Result {
    let filter = env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let is_picked = |name: &str| filter.as_ref().is_none_or(|part| name.contains(part));
    for (title, mut group) in workloads::groups() {
        group.retain(|workload| is_picked(title) || is_picked(&workload.name));
        print_table(title, &group);
    }
    if is_picked("grid") {
        grid::print();
    }
    if is_picked("pictures") { size::draw().and_then(|()| plane::draw()) } else { Ok(()) }
}
