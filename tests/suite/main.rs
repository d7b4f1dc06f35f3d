//! Tests through the public API and the binary. Ignored ones are slow, or need real measurements or other
//! programs.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod checks;
mod choosing;
mod estimating;
mod exporting;
mod fitting;
mod guessing;
mod halftones;
mod instruments;
mod kinds;
mod lab_rules;
mod library;
mod lights;
mod manual;
mod measuring;
mod oversized;
mod peers;
mod pictures;
mod profiles;
mod promises;
mod properties;
mod proving;
mod reading;
mod real_data;
mod real_prints;
mod scattering;
mod side_by_side;
mod stored;
mod weighing;
#[cfg(unix)]
mod workbench;
