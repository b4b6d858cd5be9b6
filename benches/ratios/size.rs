//! The plot of time against n.

use plotters::prelude::*;

use crate::plot::{self, COLOURS, FONT};
use crate::timing::time;
use crate::workloads::changing::binomial_of_size;

const ROUNDS: usize = 31;

pub fn draw() -> plot::Result {
    let sizes: Vec<f64> = (0..=36).map(|i| 10f64.powf(f64::from(i) / 2.0)).collect();
    let workloads: Vec<_> = sizes.iter().map(|&size| binomial_of_size(size)).collect();
    let timings = time(&workloads, ROUNDS);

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
