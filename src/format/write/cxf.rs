//! CxF3.

use super::provenance::{AMOUNT_DECIMALS, COLOUR_DECIMALS, ORIGINATOR, patch_description, timestamp};
use crate::study::{Patch, PatchList};
use crate::wording::{markup, trimmed};

/// Those that CxF has a name for. Any other is "Custom".
const LISTED_ILLUMINANTS: [&str; 10] = ["A", "C", "D50", "D55", "D65", "D75", "E", "F2", "F7", "F11"];

pub(super) fn spot_colour(ink: &str, amount: f64) -> String {
    let name = markup(ink);
    let percent = trimmed(amount, AMOUNT_DECIMALS);
    format!("            <SpotColor><Name>{name}</Name><Percentage>{percent}</Percentage></SpotColor>\n")
}

fn object(patch: &Patch, inks: &[String], created: &str) -> String {
    let id = &patch.name;
    let [l, a, b] = patch.lab.0.map(|value| trimmed(value, COLOUR_DECIMALS));
    let spots: String =
        inks.iter().zip(&patch.amounts).map(|(ink, &amount)| spot_colour(ink, amount)).collect();
    let tag = |background| {
        format!(
            "        <TagCollection Name=\"Drawdown\"><Tag Name=\"Background\" Value=\"{background}\"/></TagCollection>\n"
        )
    };
    let tags = patch.background.map(tag).unwrap_or_default();
    format!(
        r#"      <Object ObjectType="Target" Name="{id}" Id="patch{id}">
        <CreationDate>{created}</CreationDate>
        <ColorValues>
          <ColorCIELab ColorSpecification="predicted"><L>{l}</L><A>{a}</A><B>{b}</B></ColorCIELab>
        </ColorValues>
        <DeviceColorValues>
          <ColorCustom Name="Amounts" ColorSpecification="predicted">
{spots}          </ColorCustom>
        </DeviceColorValues>
{tags}      </Object>
"#
    )
}

pub(super) fn patch_list(list: &PatchList) -> String {
    let created = timestamp();
    let objects: String = list.patches.iter().map(|patch| object(patch, &list.inks, &created)).collect();
    let light = list.conditions.illuminant.stated_name();
    let illuminant = if LISTED_ILLUMINANTS.contains(&light) { light } else { "Custom" };
    let observer = list.conditions.observer;
    let description = markup(&patch_description(list));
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
