"""Credits the vendored crates, from the output of `cargo metadata`."""

import json
import sys

print("The source package holds these Rust crates, in src/rust/vendor.tar.xz.\n")
for crate in json.load(sys.stdin)["packages"]:
    if crate["source"]:
        authors = ", ".join(crate["authors"]) or f"the {crate['name']} developers"
        print(f"{crate['name']} {crate['version']} ({crate['license']}): {authors}")
