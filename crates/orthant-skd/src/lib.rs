//! A fast, exact skD-tree with safety boxes, for any element in any dimension.

#![no_std]
