//! Tells the crate how it is optimised. Without optimisation its vector kernels would be far slower
//! than single draws; and in a build for size, those of probabilities would take too much stack.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(unoptimised, optimised_for_size)");
    match std::env::var("OPT_LEVEL").as_deref() {
        Ok("0") => println!("cargo::rustc-cfg=unoptimised"),
        Ok("s" | "z") => println!("cargo::rustc-cfg=optimised_for_size"),
        _ => {}
    }
    println!("cargo::rerun-if-changed=build.rs");
}
