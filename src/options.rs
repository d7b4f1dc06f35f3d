//! What every type of options has: a method for each field, so that they chain.

/// The fields after `optional` are `Option`s, whose methods take the value or `None`.
macro_rules! chained {
    ($options:ty { $($field:ident: $type:ty),* } $(optional { $($optional:ident: $inner:ty),* })?) => {
        impl $options {
            $(
                #[doc = concat!("With the field `", stringify!($field), "` set.")]
                #[must_use]
                pub fn $field(mut self, value: $type) -> Self {
                    self.$field = value;
                    self
                }
            )*
            $($(
                #[doc = concat!("With the field `", stringify!($optional), "` set to a value or to `None`.")]
                #[must_use]
                pub fn $optional(mut self, value: impl Into<Option<$inner>>) -> Self {
                    self.$optional = value.into();
                    self
                }
            )*)?
        }
    };
}
pub(crate) use chained;

/// Reads a name, or a whole number in its place, as an observer's is.
pub(crate) fn name_of<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    #[derive(serde::Deserialize)]
    #[serde(untagged, expecting = "a name")]
    enum Name {
        Text(String),
        Number(u64),
    }
    Ok(match serde::Deserialize::deserialize(deserializer)? {
        Name::Text(text) => text,
        Name::Number(number) => number.to_string(),
    })
}

/// Reads seconds.
pub(crate) fn seconds<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<std::time::Duration>, D::Error> {
    let seconds: Option<f64> = serde::Deserialize::deserialize(deserializer)?;
    seconds.map(std::time::Duration::try_from_secs_f64).transpose().map_err(serde::de::Error::custom)
}
