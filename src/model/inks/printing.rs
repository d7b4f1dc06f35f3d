//! The ways in which inks are used.

use crate::wording::named_enum;

named_enum! {
    /// A built-in process, for inks of which only the solids were measured. Where inks are printed as dots, an
    /// amount is a dot area.
    pub enum Printing {
        /// The inks are mixed before they are applied. An amount is a concentration.
        #[default]
        Premixed = "premixed",
        /// Dots on coated paper, also called `coated`.
        Halftone = "halftone" | "coated",
        /// The primaries are lights. An amount is a share of the full emission.
        Lights = "lights",
        /// Flexography on coated paper or film.
        Flexo = "flexo",
        /// Offset on supercalendered magazine paper.
        Supercalendered = "supercalendered",
        /// Heatset offset on standard or improved newsprint.
        HeatsetNews = "heatset-news",
        /// Offset on uncoated paper.
        Uncoated = "uncoated",
        /// Coldset offset on newsprint.
        Newsprint = "newsprint",
        /// Inkjet on cloth, where the drops run together. An amount is a concentration.
        Textile = "textile",
    }
}

impl Printing {
    /// Another name for [`Self::Halftone`].
    #[expect(non_upper_case_globals, reason = "it stands beside the variants")]
    pub const Coated: Self = Self::Halftone;

    /// Those that inks can have, in the order in which they are offered.
    pub(crate) const OF_INKS: [Self; 8] = [
        Self::Halftone,
        Self::Flexo,
        Self::Supercalendered,
        Self::HeatsetNews,
        Self::Uncoated,
        Self::Newsprint,
        Self::Textile,
        Self::Premixed,
    ];

    pub(crate) fn prints_dots(self) -> bool {
        !matches!(self, Self::Premixed | Self::Lights | Self::Textile)
    }

    /// The kind whose paper it shares: no reading of a solid tells flexo from offset.
    pub(crate) fn by_paper(self) -> Self {
        if self == Self::Flexo { Self::Halftone } else { self }
    }

    /// Its name beside the other kinds of printing.
    pub(crate) fn kind_name(self) -> &'static str {
        if self == Self::Halftone { "coated" } else { crate::wording::Named::name(self) }
    }
}
