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
    let titled = |(title, group): (_, Vec<_>)| group.into_iter().map(move |each| (title, each));
    for (title, workload) in
        workloads::groups().into_iter().chain([("grid", workloads::grid::cells())]).flat_map(titled)
    {
        let (mut rng, mut out) =
            (workloads::generator(), vec![0; workload.len * workload.outputs_each]);
        let mut group = criterion.benchmark_group(format!("{title}: {}", workload.name));
        group.throughput(Throughput::Elements(workload.len as u64));
        for (path, work) in &workload.paths {
            group.bench_function(*path, |b| b.iter(|| work(&mut rng, black_box(&mut out))));
        }
        group.finish();
    }
    criterion.final_summary();
}
