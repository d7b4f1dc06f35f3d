//! Sets and targets in memory, under names that can stand wherever a file's can. So a program that embeds the
//! commands can give them its own objects.

#![cfg_attr(not(feature = "python"), allow(dead_code, reason = "only Python holds anything"))]

use crate::model::InkSet;
use crate::study::Targets;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub(crate) enum Held {
    Set(Arc<InkSet>),
    Targets(Targets),
}

fn all() -> MutexGuard<'static, BTreeMap<PathBuf, Held>> {
    static ALL: Mutex<BTreeMap<PathBuf, Held>> = Mutex::new(BTreeMap::new());
    ALL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What is held has this name until it is dropped.
pub(crate) struct Handle(pub PathBuf);

impl Held {
    pub fn named(self) -> Handle {
        let title = if let Self::Set(set) = &self { set.name.as_str() } else { "targets" };
        let name = |count: usize| {
            PathBuf::from(if count == 1 { format!("<{title}>") } else { format!("<{title} {count}>") })
        };
        let mut all = all();
        let path = (1..).map(name).find(|path| !all.contains_key(path)).unwrap_or_default();
        all.insert(path.clone(), self);
        Handle(path)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        all().remove(&self.0);
    }
}

pub(super) fn set_at(path: &Path) -> Option<Arc<InkSet>> {
    if let Held::Set(set) = all().get(path)? { Some(Arc::clone(set)) } else { None }
}

pub(super) fn targets_at(path: &Path) -> Option<Targets> {
    if let Held::Targets(targets) = all().get(path)? { Some(targets.clone()) } else { None }
}
