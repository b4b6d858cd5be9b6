//! The error curves of Gil, Segura and Temme, drawn to `target/paper_errors.svg`.
//!
//! Their real root x is put back into the incomplete beta function, and the level that this
//! reaches is compared with the one that was asked for.

mod plot;

use invariate::{Binomial, NegativeBinomial};
use plot::{COLOURS, FONT};
use plotters::coord::Shift;
use plotters::prelude::*;
use statrs::function::beta::beta_reg;

const SIZES: [f64; 2] = [100.0, 1000.0];
const LEVELS: [f64; 2] = [0.35, 0.85];

/// The least error that is drawn. A curve dips under it where its error changes sign.
const FLOOR: f64 = 1e-9;

/// The level that the root reaches, for a size, a p and a level; `None` if there is no root.
type Reached = fn(f64, f64, f64) -> Option<f64>;

fn binomial(n: f64, p: f64, level: f64) -> Option<f64> {
    let x = Binomial::new(n as u64, p).ok()?.asymptotic_quantile(level)?;
    (x < n).then(|| beta_reg(n - x, x + 1.0, 1.0 - p))
}

fn negative_binomial(r: f64, p: f64, level: f64) -> Option<f64> {
    let x = NegativeBinomial::new(r, p).ok()?.asymptotic_quantile(level)?;
    Some(beta_reg(r, x + 1.0, p))
}

fn draw_panel(
    area: &DrawingArea<SVGBackend, Shift>,
    (law, symbol, reached): (&str, &str, Reached),
    level: f64,
) -> plot::Result {
    let title = format!("{law}, level {level}");
    let mut chart = (ChartBuilder::on(area).caption(&title, (FONT, 20)).margin(12))
        .x_label_area_size(40)
        .y_label_area_size(65)
        .build_cartesian_2d(0.0..1.0, (FLOOR..1e-1).log_scale())?;
    (chart.configure_mesh().max_light_lines(0).label_style((FONT, 15)))
        .y_label_formatter(&|error| format!("{error:.0e}"))
        .x_desc("p")
        .y_desc("relative error")
        .draw()?;

    for (size, colour) in SIZES.into_iter().zip(COLOURS) {
        let error = |p| Some((p, (reached(size, p, level)? / level - 1.0).abs().max(FLOOR)));
        let curve: Vec<_> = (4..=196).filter_map(|i| error(f64::from(i) / 200.0)).collect();
        let middle = curve.iter().filter(|(p, _)| (0.1..=0.9).contains(p));
        let worst = middle.map(|&(_, error)| error).fold(0.0, f64::max);
        println!("{title}, {symbol} = {size}: at most {worst:.1e} for p from 0.1 to 0.9");

        let line = colour.stroke_width(2);
        (chart.draw_series(LineSeries::new(curve, line))?.label(format!("{symbol} = {size}")))
            .legend(plot::key(line));
    }
    plot::draw_legend(&mut chart, SeriesLabelPosition::UpperMiddle)?;
    Ok(())
}

fn main() -> plot::Result {
    let path = plot::prepare("paper_errors.svg")?;
    let page = SVGBackend::new(&path, (900, 640)).into_drawing_area();
    page.fill(&WHITE)?;
    let laws: [(_, _, Reached); 2] =
        [("Binomial", "n", binomial), ("Negative binomial", "r", negative_binomial)];
    for (row, law) in page.split_evenly((2, 1)).iter().zip(laws) {
        for (panel, level) in row.split_evenly((1, 2)).iter().zip(LEVELS) {
            draw_panel(panel, law, level)?;
        }
    }
    page.present()?;
    println!("plot: {}", path.display());
    Ok(())
}
