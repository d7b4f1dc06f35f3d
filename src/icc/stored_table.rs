//! The parts of tables that moxcms does not read: those of version 2, lut8Type and lut16Type, for more than four
//! channels, and the grids of version 4 for more than ten million values.

use super::tags::{damaged, number_at};
use crate::error::Result;
use crate::solve::Matrix3;

/// Its values run to 0xFFFF, also if they were stored in eight bits.
pub(super) struct OlderTable {
    pub is_16_bit: bool,
    pub inputs_and_outputs: [u8; 2],
    pub nodes: u8,
    pub matrix: Matrix3,
    pub input_curves: Vec<Vec<u16>>,
    pub grid: Vec<u16>,
    pub output_curves: Vec<Vec<u16>>,
}

/// What is left of a tag.
struct Values<'a> {
    bytes: &'a [u8],
    is_16_bit: bool,
}

impl Values<'_> {
    /// `count` is `None` if it overflowed. Nothing is allocated for values that are not there.
    fn take(&mut self, count: Option<usize>) -> Result<Vec<u16>> {
        let length = count.and_then(|count| count.checked_mul(1 + usize::from(self.is_16_bit)));
        let taken = length.and_then(|length| self.bytes.split_off(..length));
        let taken = taken.ok_or_else(|| damaged("a table claims more values than it holds"))?;
        Ok(if self.is_16_bit {
            taken.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect()
        } else {
            taken.iter().map(|&byte| u16::from_be_bytes([byte; 2])).collect()
        })
    }

    fn curves(&mut self, count: u8, entries: u16) -> Result<Vec<Vec<u16>>> {
        if entries < 2 {
            return Err(damaged("a curve has fewer than two entries"));
        }
        (0..count).map(|_| self.take(Some(entries.into()))).collect()
    }
}

pub(super) fn is_older_table(tag: &[u8]) -> bool {
    tag.starts_with(b"mft1") || tag.starts_with(b"mft2")
}

impl OlderTable {
    pub fn parse(tag: &[u8]) -> Result<Self> {
        /// The type, the three counts, and from byte 12 the matrix.
        const HEAD_BYTES: usize = 48;
        const ENTRIES_OF_8_BITS: u16 = 256;
        let (head, bytes) =
            tag.split_first_chunk::<HEAD_BYTES>().ok_or_else(|| damaged("a table is cut short"))?;
        let [inputs, outputs, nodes] = [head[8], head[9], head[10]];
        let (numbers, _) = head[12..].as_chunks();
        let number =
            |row: usize, column: usize| f64::from(i32::from_be_bytes(numbers[3 * row + column])) / 65536.0;
        let is_16_bit = tag.starts_with(b"mft2");
        let mut values = Values { bytes, is_16_bit };
        let entries = if is_16_bit { values.take(Some(2))? } else { vec![ENTRIES_OF_8_BITS; 2] };
        let in_grid =
            usize::from(nodes).checked_pow(inputs.into()).and_then(|count| count.checked_mul(outputs.into()));
        Ok(Self {
            is_16_bit,
            inputs_and_outputs: [inputs, outputs],
            nodes,
            matrix: Matrix3([0, 1, 2].map(|row| [0, 1, 2].map(|column| number(row, column)))),
            input_curves: values.curves(inputs, entries[0])?,
            grid: values.take(in_grid)?,
            output_curves: values.curves(outputs, entries[1])?,
        })
    }
}

/// The grid of a lutAToBType or a lutBToAType. Its values run to 0xFFFF.
pub(super) struct StoredGrid {
    pub nodes: Vec<usize>,
    pub values: Vec<u16>,
}

/// A table of version 4 that says that it has no grid, and the grid that it had.
pub(super) fn split_off_grid(tag: &[u8]) -> Result<(Vec<u8>, Option<StoredGrid>)> {
    const GRID_OFFSET: std::ops::Range<usize> = 24..28;
    /// The nodes along each of up to 16 channels, the bytes of a value, and padding.
    const GRID_HEAD_BYTES: usize = 20;
    const MOST_CHANNELS: usize = 16;
    let cut_short = || damaged("a table is cut short");
    let offset = number_at(tag, GRID_OFFSET.start).ok_or_else(cut_short)?;
    let mut rest = tag.to_vec();
    rest[GRID_OFFSET].fill(0);
    if offset == 0 {
        return Ok((rest, None));
    }
    let (head, bytes) =
        tag.get(offset..).and_then(<[u8]>::split_first_chunk::<GRID_HEAD_BYTES>).ok_or_else(cut_short)?;
    let [inputs, outputs] = [tag[8], tag[9]].map(usize::from);
    let nodes = Vec::from_iter(head[..inputs.min(MOST_CHANNELS)].iter().map(|&count| usize::from(count)));
    let is_16_bit = match head[MOST_CHANNELS] {
        1 => false,
        2 => true,
        _ => return Err(damaged("a table's values are of neither 8 nor 16 bits")),
    };
    let count = nodes.iter().try_fold(outputs, |product, &count| product.checked_mul(count));
    Ok((rest, Some(StoredGrid { values: Values { bytes, is_16_bit }.take(count)?, nodes })))
}
