//! Every workload under criterion, to compare a change with a saved baseline.

mod workloads;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};

fn main() {
    let mut criterion = (Criterion::default().sample_size(20))
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for workload in workloads::groups().into_iter().flat_map(|(_, group)| group) {
        let (mut rng, mut out) = (workloads::generator(), vec![0; workload.len]);
        let mut group = criterion.benchmark_group(&workload.name);
        group.throughput(Throughput::Elements(workload.len as u64));
        for (path, work) in &workload.paths {
            group.bench_function(*path, |b| b.iter(|| work(&mut rng, black_box(&mut out))));
        }
        group.finish();
    }
    criterion.final_summary();
}
