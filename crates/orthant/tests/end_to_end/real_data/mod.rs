//! Real meshes, maps and solids, against the answers of independent tools.

mod mesh;
mod quadtree;
mod skd;
mod sweep;
