//! CxF3.

use super::provenance::{ORIGINATOR, patch_description, timestamp};
use crate::study::{Patch, PatchList};
use crate::text::{markup, trimmed};

pub(super) fn patch_list(list: &PatchList) -> String {
    let created = timestamp();
    let object = |patch: &Patch| {
        let spot = |(ink, &amount): (&String, &f64)| {
            format!(
                "            <SpotColor><Name>{}</Name><Percentage>{}</Percentage></SpotColor>\n",
                markup(ink),
                trimmed(amount, 6)
            )
        };
        let spots: String = list.inks.iter().zip(&patch.amounts).map(spot).collect();
        let (id, [l, a, b]) = (&patch.name, patch.lab.0.map(|value| trimmed(value, 4)));
        format!(
            r#"      <Object ObjectType="Target" Name="{id}" Id="patch{id}">
        <CreationDate>{created}</CreationDate>
        <ColorValues>
          <ColorCIELab ColorSpecification="predicted"><L>{l}</L><A>{a}</A><B>{b}</B></ColorCIELab>
        </ColorValues>
        <DeviceColorValues>
          <ColorCustom ColorSpecification="predicted">
{spots}          </ColorCustom>
        </DeviceColorValues>
      </Object>
"#
        )
    };
    let objects: String = list.patches.iter().map(object).collect();
    let light = list.conditions.illuminant.name.as_str();
    let listed = ["A", "C", "D50", "D55", "D65", "D75", "E", "F2", "F7", "F11"].contains(&light);
    let (illuminant, observer, description) =
        (if listed { light } else { "Custom" }, list.conditions.observer, markup(&patch_description(list)));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<CxF xmlns="http://colorexchangeformat.com/CxF3-core">
  <FileInformation>
    <Creator>{ORIGINATOR}</Creator>
    <CreationDate>{created}</CreationDate>
    <Description>{description}</Description>
  </FileInformation>
  <Resources>
    <ObjectCollection>
{objects}    </ObjectCollection>
    <ColorSpecificationCollection>
      <ColorSpecification Id="predicted">
        <TristimulusSpec>
          <Illuminant>{illuminant}</Illuminant>
          <Observer>{observer}_Degree</Observer>
          <Method>E308_Table5</Method>
        </TristimulusSpec>
        <MeasurementSpec>
          <MeasurementType>Colorimetric_Reflectance</MeasurementType>
          <GeometryChoice><UnknownGeometry>predicted</UnknownGeometry></GeometryChoice>
        </MeasurementSpec>
      </ColorSpecification>
    </ColorSpecificationCollection>
  </Resources>
</CxF>
"#
    )
}
