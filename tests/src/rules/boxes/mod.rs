mod extents;
mod faces;
mod forged;
mod leaves;
mod proving;
mod random_trees;
mod reductions;
mod tree;
