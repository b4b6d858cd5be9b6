//! Sums up the grid: the median speed of each function, and each cell that loses, the worst first.

use statrs::statistics::{Data, Median};

use crate::timing::time;
use crate::workloads::grid::cells;

const ROUNDS: usize = 9;

pub fn print() {
    let cells = cells();
    let paths: Vec<_> = cells[0].paths[1..].iter().map(|&(path, _)| path).collect();
    let mut speeds = vec![];
    for cell in cells.chunks(1) {
        let (law, function) = cell[0].name.split_once(": ").expect("a cell has both");
        let timings = time(cell, ROUNDS).remove(0);
        let own = paths.iter().zip(&timings[1..]);
        speeds.extend(own.map(|(path, timing)| (timing.speed_up, law, function, *path)));
    }

    println!("\n| median | {} |\n| --- |{}", paths.join(" | "), " ---: |".repeat(paths.len()));
    for &(_, _, function, _) in speeds.iter().filter(|s| s.1 == speeds[0].1 && s.3 == paths[0]) {
        print!("| `{function}` |");
        for path in &paths {
            let own = speeds.iter().filter(|s| s.2 == function && s.3 == *path);
            print!(" {:.1}x |", Data::new(own.map(|s| s.0).collect::<Vec<_>>()).median());
        }
        println!();
    }
    speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("\n{} cells, of which these lose:", speeds.len());
    for (speed, law, function, path) in speeds.iter().take_while(|s| s.0 < 1.0) {
        println!("{speed:.2}x  {law}: {function}, {path}");
    }
}
