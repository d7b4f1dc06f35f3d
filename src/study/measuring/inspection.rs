//! What a file holds.

use crate::color::{Conditions, Lab};
use crate::measurement::{Background, Quantity};
use crate::model::Opacity;
use crate::wording::Warning;
use serde::{Serialize, Serializer};

/// One sample of a file.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct InspectedSample {
    /// Its name or id.
    pub name: String,
    /// Percent of each channel.
    pub amounts: Vec<f64>,
    /// From its spectrum if it has one, else as stored.
    pub lab: Option<Lab>,
    /// What a file gave its spectrum as. The colour of a layer is that of the light that it transmits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<Quantity>,
    /// What lay under it, if the file says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub background: Option<Background>,
    /// For an ink under a model in which inks scatter: K of its solid, from 380 to 730 nm by 10.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub absorption: Vec<f64>,
    /// Likewise S.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub scattering: Vec<f64>,
}

/// What [`inspect`](crate::inspect) found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// Each decision that the reader took, by topic. In JSON, an object.
    #[serde(serialize_with = "as_object")]
    pub decisions: Vec<(&'static str, String)>,
    /// The device channels.
    pub channels: Vec<String>,
    /// Every sample.
    pub samples: Vec<InspectedSample>,
    /// How well each ink hides, if there are drawdowns over black or the model has scattering.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub opacity: Vec<Opacity>,
    /// What the colours are for.
    pub conditions: Conditions,
    /// What had to be assumed or put right.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

fn as_object<S: Serializer>(
    pairs: &[(&'static str, String)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(topic, text)| (topic.replace(' ', "_"), text)))
}
