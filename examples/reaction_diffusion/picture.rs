//! Draws the lattice above its profile.

use std::fs::File;
use std::path::PathBuf;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::model::{HEIGHT, Lattice, Moments, WIDTH};
use crate::plot::{self, COLOURS, FONT};

const PIXELS: (u32, u32) = (990, 900);

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;

pub fn write(lattice: &Lattice, exact: &[Moments]) -> plot::Result<PathBuf> {
    let path = plot::prepare("reaction_diffusion.png")?;
    let mut pixels = vec![255; (3 * PIXELS.0 * PIXELS.1) as usize];
    {
        let page = BitMapBackend::with_buffer(&mut pixels, PIXELS).into_drawing_area();
        let (top, bottom) = page.split_vertically(520);
        draw_lattice(&top, lattice)?;
        draw_profile(&bottom, &lattice.profile(), exact)?;
    }
    let mut encoder = png::Encoder::new(File::create(&path)?, PIXELS.0, PIXELS.1);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(path)
}

fn frame<'a, 'b>(area: &'a Area<'b>, title: &str) -> ChartBuilder<'a, 'static, BitMapBackend<'b>> {
    let mut frame = ChartBuilder::on(area);
    frame.caption(title, (FONT, 20)).margin(12).x_label_area_size(40).y_label_area_size(70);
    frame
}

fn draw_lattice(area: &Area, lattice: &Lattice) -> plot::Result {
    let voxels = (0..WIDTH).flat_map(|x| (0..HEIGHT).map(move |y| (x, y)));
    let most = voxels.clone().map(|(x, y)| lattice.count(x, y)).max().unwrap_or(0);
    let title = format!("Molecules in each voxel, on a log scale from 0 (dark) to {most} (yellow)");
    let mut chart = frame(area, &title).build_cartesian_2d(0..WIDTH, 0..HEIGHT)?;
    chart.configure_mesh().disable_mesh().label_style((FONT, 15)).y_desc("y").draw()?;
    chart.draw_series(voxels.map(|(x, y)| {
        let shade = (lattice.count(x, y) as f32).ln_1p() / (most as f32).ln_1p();
        Rectangle::new([(x, y), (x + 1, y + 1)], ViridisRGB.get_color(shade).filled())
    }))?;
    Ok(())
}

fn draw_profile(area: &Area, profile: &[u64], exact: &[Moments]) -> plot::Result {
    let counts = (0.5 * exact[WIDTH - 1].mean..2.0 * exact[0].mean).log_scale();
    let mut chart =
        frame(area, "Molecules in each column").build_cartesian_2d(0.0..WIDTH as f64, counts)?;
    let whole = |value: &f64| format!("{value:.0}");
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style((FONT, 15)))
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .x_desc("x, the distance from the source")
        .draw()?;

    let [dot, line] = [COLOURS[0].filled(), COLOURS[1].stroke_width(2)];
    let middles = (0..WIDTH).map(|x| x as f64 + 0.5);
    let dots = middles.clone().zip(profile).map(|(x, &n)| Circle::new((x, n as f64), 3, dot));
    chart
        .draw_series(dots)?
        .label("simulated")
        .legend(move |(x, y)| Circle::new((x + 10, y), 3, dot));
    chart
        .draw_series(LineSeries::new(middles.zip(exact.iter().map(|column| column.mean)), line))?
        .label("exact mean")
        .legend(plot::key(line));
    plot::draw_legend(&mut chart, SeriesLabelPosition::UpperRight)?;
    Ok(())
}
