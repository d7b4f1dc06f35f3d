//! How the values of a CxF file were measured, and what its colours are for.

use super::xml::Element;
use crate::format::read::table::number::number_in;
use crate::format::read::table::stated::StatedCondition;

/// What a `ColorSpecification` says.
#[derive(Default)]
pub(super) struct Specification {
    pub illuminant: String,
    pub observer: String,
    pub condition: StatedCondition,
    pub is_of_a_layer: bool,
    pub start_nm: Option<f64>,
    pub step_nm: Option<f64>,
    /// Of an instrument with several angles: the degrees between this one and the gloss.
    pub aspecular: Option<f64>,
}

impl Specification {
    pub fn of(element: &Element) -> Self {
        let range = |name: &str| number_in(element.first("WavelengthRange")?.attribute(name)?);
        let words = ["DeviceIllumination", "SphereGeometry"].map(|name| element.text_of(name)).join(" ");
        let by_filter = if element.text_of("DeviceFilter").contains("UVExcluded") { "M2" } else { "" };
        let is_polarised = matches!(element.text_of("DevicePolarization"), "true" | "1");
        let by_polariser = StatedCondition::in_text(if is_polarised { "M3" } else { "" });
        let by_notation =
            || number_in(element.first("BRDFAngle")?.attribute("Notation")?.split_once("as")?.1);
        Self {
            aspecular: number_in(element.text_of("Aspecular")).or_else(by_notation),
            illuminant: element.text_of("Illuminant").into(),
            observer: element.text_of("Observer").into(),
            condition: by_polariser
                .or(StatedCondition::in_text(&words))
                .or(StatedCondition::in_text(by_filter)),
            is_of_a_layer: element.text_of("MeasurementType").contains("Transmittance"),
            start_nm: range("StartWL"),
            step_nm: range("Increment").filter(|&step| step > 0.0),
        }
    }

    /// Of several readings of one sample, that with the least is read: the one nearest to 45°/0°, D50 and 2°.
    pub fn departure(&self) -> [bool; 3] {
        [self.is_at_another_angle(), self.illuminant != "D50", !self.observer.starts_with('2')]
    }

    pub fn is_at_another_angle(&self) -> bool {
        self.aspecular.is_some_and(|degrees| degrees != 45.0)
    }
}
