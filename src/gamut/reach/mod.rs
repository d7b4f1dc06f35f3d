//! How far each small group of a library's inks reaches along fixed rays from one centre. A set then reaches as
//! far as the best of its groups, and its volume is a sum over the rays.

mod rays;
pub(super) mod table;
