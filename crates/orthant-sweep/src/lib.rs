//! An exact sweep line and segment intersection, on a leaf-linked AVL tree.

#![no_std]
