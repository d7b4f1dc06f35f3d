//! `order`, `verify`, and long runs.

use crate::support::*;
use serde_json::Value;
use std::process::{Child, Stdio};

/// A result without its timings.
pub fn timeless(mut value: Value) -> Value {
    if let Some(object) = value.as_object_mut() {
        object.remove("seconds");
        object.values_mut().for_each(|inner| *inner = timeless(inner.take()));
    }
    value
}

#[test]
fn orders_that_share_prefixes_equal_each_order_run_alone() {
    let folder = Folder::new();
    let study = folder.json("order cmyk");
    let orders = (0..256)
        .map(|code| [0, 1, 2, 3].map(|place| 1 + (code >> (2 * place) & 3)))
        .filter(|order| (1..=4).all(|ink| order.contains(&ink)));
    let run_alone =
        |order| folder.json(&format!("gamut cmyk --method pss --order {}", press::joined(order, ",")));
    let alone: Vec<f64> = orders.map(|order| number(&run_alone(order)["volume"])).collect();
    let (mean, best, worst) = (
        alone.iter().sum::<f64>() / 24.0,
        alone.iter().copied().fold(0.0, f64::max),
        alone.iter().copied().fold(f64::MAX, f64::min),
    );
    assert_eq!((&study["orders"], &study["complete"]), (&24.into(), &true.into()));
    assert!(
        best > worst
            && (number(&study["best"]["volume"]), number(&study["worst"]["volume"])) == (best, worst)
    );
    assert!(
        percent_off(number(&study["mean"]), mean) < 1e-10
            && (number(&study["max_percent"]) - percent_off(best, mean)).abs() < 1e-9
    );
    assert_eq!(
        study["histogram"].as_array().unwrap().iter().map(|bin| number(&bin["count"])).sum::<f64>(),
        24.0
    );
}

#[test]
#[ignore = "slow"]
fn above_eight_inks_the_seed_chooses_the_sample() {
    let folder = Folder::new();
    let study = |options: &str| timeless(folder.json(&format!("order twelve --count 12 {options}")));
    let first = study("--seed 1");
    assert!(
        first["orders"] == 12
            && first["complete"] == false
            && first == study("--seed 1 --threads 1")
            && first["mean"] != study("--seed 2")["mean"]
    );
}

#[test]
fn verify_passes_a_sound_boundary_and_exits_1_past_the_tolerance() {
    let folder = Folder::new();
    let found = folder.json("verify cmyk --steps 30");
    let volumes = ["exhaustive", "pss", "refined"].map(|method| number(&found[method]["volume"]));
    assert!(
        found["passed"] == true
            && found["exhaustive"]["samples"] == 810_000
            && volumes[0].max(volumes[1]) < volumes[2]
    );
    assert_eq!(volumes[0], number(&folder.json("gamut cmyk --method exhaustive --steps 30")["volume"]));
    let strict = folder.output("verify cmyk --steps 30 --tolerance 0.01");
    assert!(strict.status.code() == Some(1) && String::from_utf8_lossy(&strict.stdout).contains("Failed"));
}

#[test]
fn impossible_runs_are_refused() {
    let folder = Folder::new();
    folder.refuses("verify twelve --ink-limit none --steps 25 --yes", &["years", "out of reach", "--steps "]);
    folder.refuses("gamut library --method exhaustive --steps 4096", &["out of reach"]);
}

#[test]
#[ignore = "slow"]
fn merged_shards_equal_the_single_run_and_wrong_parts_are_refused() {
    let folder = Folder::new();
    for job in ["verify eight --steps 6 --ink-limit 300", "order cmyk"] {
        for index in 1..=3 {
            let _ = std::fs::remove_file(folder.path(&format!("{index}.json")));
            assert_eq!(
                folder.json(&format!("{job} --shard {index}/3 --checkpoint {index}.json"))["shard"]["index"],
                index
            );
        }
        assert_eq!(
            timeless(folder.json(&format!("{job} --merge 3.json 1.json 2.json"))),
            timeless(folder.json(job))
        );
        folder.refuses(&format!("{job} --merge 1.json 3.json"), &["missing: 2/3"]);
        folder.refuses(&format!("{job} --merge 1.json 1.json 2.json 3.json"), &["twice"]);
        folder.refuses(&format!("{job} --la 60 --merge 1.json 2.json 3.json"), &["other inputs"]);
        folder.refuses(&format!("{job} --shard 2/3 --checkpoint 1.json"), &["shard 1/3"]);
    }
    folder.write("notes.json", "{\"mine\": 1}");
    folder.refuses("order cmyk --checkpoint notes.json", &["notes.json", "not a checkpoint"]);
    assert_eq!(folder.read("notes.json"), "{\"mine\": 1}");
}

/// Starts a run, and waits until it has changed its checkpoint.
fn started(folder: &Folder, line: &str) -> Child {
    let before = std::fs::read(folder.path("run.json")).ok();
    let mut child =
        folder.command(BINARY, line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while std::fs::read(folder.path("run.json")).ok() == before {
        assert!(child.try_wait().unwrap().is_none(), "it ended too soon");
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child
}

fn checkpoint(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("run.json")).unwrap()
}

/// The run has 10¹¹ samples on one thread, so it is under way on any machine when the signals come.
#[test]
#[cfg(unix)]
fn a_run_that_is_interrupted_or_killed_keeps_its_progress() {
    let folder = Folder::new();
    let done = || number(&checkpoint(&folder)["run"]["done"]);
    let line = "verify eight --steps 24 --yes --threads 1 --checkpoint run.json";
    let child = started(&folder, line);
    // `timeout` sends its signal twice.
    folder.tool("sh", &format!("-c \"kill -INT {id}; kill -TERM {id}; kill -TERM {id}\"", id = child.id()));
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(130)
            && String::from_utf8_lossy(&output.stderr).contains("goes on from its checkpoint")
    );
    let interrupted_at = done();
    let mut child = started(&folder, line);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(0.0 < interrupted_at && interrupted_at < done());
}

/// The first of three shards is what a whole run has saved after a third of its work.
#[test]
fn a_run_resumes_from_its_checkpoint_to_the_same_result() {
    let folder = Folder::new();
    let job = "verify cmyk --steps 20";
    folder.run(&format!("{job} --shard 1/3 --checkpoint run.json"));
    let mut stopped = checkpoint(&folder);
    stopped["run"]["shard"]["count"] = 1.into();
    folder.write("run.json", stopped.to_string());
    assert_eq!(timeless(folder.json(&format!("{job} --checkpoint run.json"))), timeless(folder.json(job)));
    assert!(number(&stopped["run"]["done"]) < number(&checkpoint(&folder)["run"]["done"]));
}

#[test]
#[cfg(target_arch = "x86_64")]
fn the_instruction_set_can_be_capped_and_hardly_moves_a_volume() {
    let folder = Folder::new();
    let under =
        |cap: &str, line: &str| folder.command(BINARY, line).env("INKSET_SIMD", cap).output().unwrap();
    assert!(String::from_utf8_lossy(&under("SSE2", "--version").stdout).contains("(sse2)"));
    let volume = |cap: &str| {
        let found: Value =
            serde_json::from_slice(&under(cap, "gamut cmyk --method exhaustive --steps 32 --json").stdout)
                .unwrap();
        number(&found["volume"])
    };
    assert!(["avx2", "sse4.2", "sse2"].into_iter().all(|cap| percent_off(volume(cap), volume("")) < 0.05));
    let refused = under("avx3", "gamut cmyk");
    assert!(
        refused.status.code() == Some(1) && String::from_utf8_lossy(&refused.stderr).contains("INKSET_SIMD")
    );
}

#[test]
fn only_recipes_within_the_limits_are_walked() {
    let folder = Folder::new();
    let line = "gamut twelve --method exhaustive --process halftone --ink-limit none --max-inks 4";
    // The sum over j ≤ 4 of C(12, j) · 7^j.
    assert_eq!(
        folder.json(&format!("{line} --steps 8"))["samples"],
        1 + 12 * 7 + 66 * 49 + 220 * 343 + 495 * 2401
    );
    // 495 · 399⁴ recipes take days, and C(12, 4) · k⁴ are few enough from about k = 100 down.
    folder.refuses(&format!("{line} --steps 400"), &["--yes", "--steps at "]);
}
