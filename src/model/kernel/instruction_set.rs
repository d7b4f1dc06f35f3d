//! Which instructions the fast path runs on.

use crate::error::Result;
use crate::wording::find_name;
use fearless_simd::Level;
use std::sync::LazyLock;

const VARIABLE: &str = "INKSET_SIMD";
/// The best first. A cap that is another architecture's leaves this machine's best.
const NAMES: [&str; 6] = ["avx512", "avx2", "sse4.2", "sse2", "neon", "baseline"];

/// Those that this machine can run, the best first.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let found = [
        ("avx512", best.as_avx512().map(Level::Avx512)),
        ("avx2", best.as_avx2().map(Level::Avx2)),
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("sse2", Some(Level::baseline())),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let found = [(if cfg!(target_arch = "aarch64") { "neon" } else { "baseline" }, Some(best))];
    found.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}

fn capped(cap: &str) -> Result<(&'static str, Level)> {
    let levels = levels();
    let plain = |name: &str| name.replace(['-', '_', '.'], "").to_lowercase();
    let place = match NAMES.iter().position(|name| plain(name) == plain(cap)) {
        Some(place) => place,
        None if cap.is_empty() => 0,
        None => find_name(VARIABLE, cap, &NAMES)?,
    };
    let is_allowed = |(name, _): &&(&str, Level)| NAMES[place] == "neon" || NAMES[place..].contains(name);
    Ok(*levels.iter().find(is_allowed).unwrap_or(&levels[levels.len() - 1]))
}

static IN_USE: LazyLock<Result<(&'static str, Level)>> =
    LazyLock::new(|| capped(std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy().trim()));

/// The instruction set of the fast path, such as `avx2`: the machine's best, unless the environment variable
/// `INKSET_SIMD` caps it. It fails if that names none.
pub fn instruction_set() -> Result<&'static str> {
    IN_USE.clone().map(|(name, _)| name)
}

pub(crate) fn level() -> Level {
    // Unit tests compare with snapshots, so they run on the level that every machine has.
    IN_USE.as_ref().ok().filter(|_| !cfg!(test)).map_or(Level::baseline(), |&(_, level)| level)
}
