//! Prints the tables of `docs/performance.md`, and draws its plot to `target/time_against_n.svg`.
//!
//! The entries of a table are timed in turn, again and again, so that noise which lasts longer
//! than a round leaves their ratios alone. An argument picks the workloads whose names hold it.

#[path = "../examples/plot/mod.rs"]
mod plot;
mod workloads;

use std::env;
use std::hint::black_box;
use std::time::Instant;

use plot::{COLOURS, FONT};
use plotters::prelude::*;
use statrs::statistics::{Data, Median};
use workloads::Workload;

const ROUNDS: usize = 101;

/// Medians over the rounds.
struct Timing {
    nanoseconds: f64,
    speed_up: f64,
}

/// The timings of each path of each workload.
fn time(group: &[Workload]) -> Vec<Vec<Timing>> {
    let (mut rng, mut out) = (workloads::generator(), vec![]);
    let mut times: Vec<_> = group.iter().map(|each| vec![vec![]; each.paths.len()]).collect();
    for _ in 0..ROUNDS {
        for (workload, times) in group.iter().zip(&mut times) {
            out.resize(workload.len, 0);
            for ((_, work), times) in workload.paths.iter().zip(times) {
                let start = Instant::now();
                work(&mut rng, black_box(&mut out));
                times.push(start.elapsed().as_secs_f64() * 1e9 / workload.len as f64);
            }
        }
    }
    times.iter().map(|paths| summarise(paths)).collect()
}

fn summarise(times: &[Vec<f64>]) -> Vec<Timing> {
    let median = |values: Vec<f64>| Data::new(values).median();
    let timing = |own: &Vec<f64>| Timing {
        nanoseconds: median(own.clone()),
        speed_up: median(times[0].iter().zip(own).map(|(baseline, own)| baseline / own).collect()),
    };
    times.iter().map(timing).collect()
}

fn print_table(title: &str, group: &[Workload]) {
    let Some(first) = group.first() else { return };
    let paths: Vec<_> = first.paths.iter().map(|&(path, _)| path).collect();
    println!("\n| {title} | {} |\n| --- |{}", paths.join(" | "), " ---: |".repeat(paths.len()));
    for (workload, timings) in group.iter().zip(time(group)) {
        print!("| {} | {:.1} ns |", workload.name, timings[0].nanoseconds);
        for Timing { nanoseconds, speed_up } in &timings[1..] {
            print!(" {nanoseconds:.1} ns, {speed_up:.1}x |");
        }
        println!();
    }
}

fn draw_time_against_n() -> plot::Result {
    let sizes: Vec<f64> = (0..=36).map(|i| 10f64.powf(f64::from(i) / 2.0)).collect();
    let workloads: Vec<_> = sizes.iter().map(|&size| workloads::binomial_of_size(size)).collect();
    let timings = time(&workloads);

    let path = plot::prepare("time_against_n.svg")?;
    let page = SVGBackend::new(&path, (800, 440)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = (ChartBuilder::on(&page).margin(20))
        .caption("One binomial draw, with new n and p each time", (FONT, 20))
        .x_label_area_size(40)
        .y_label_area_size(55)
        .build_cartesian_2d((1.0..1e18).log_scale(), (1.0..1000.0).log_scale())?;
    (chart.configure_mesh().x_max_light_lines(0).label_style((FONT, 15)))
        .x_label_formatter(&|n| format!("{n:.0e}"))
        .y_label_formatter(&|time| format!("{time:.0}"))
        .x_desc("n")
        .y_desc("nanoseconds")
        .draw()?;
    for (i, colour) in [BLACK, COLOURS[0], COLOURS[1]].into_iter().enumerate() {
        let curve = sizes.iter().zip(&timings).map(|(&n, paths)| (n, paths[i].nanoseconds));
        let line = colour.stroke_width(2);
        (chart.draw_series(LineSeries::new(curve, line))?.label(workloads[0].paths[i].0))
            .legend(plot::key(line));
    }
    plot::draw_legend(&mut chart, SeriesLabelPosition::UpperRight)?;
    page.present()?;
    println!("\nplot: {}", path.display());
    Ok(())
}

fn main() -> plot::Result {
    let filter = env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (title, mut group) in workloads::groups() {
        group.retain(|workload| filter.as_ref().is_none_or(|part| workload.name.contains(part)));
        print_table(title, &group);
    }
    if filter.is_none() { draw_time_against_n() } else { Ok(()) }
}
