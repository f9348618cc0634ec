//! Tables that each thread makes once: those of transforms, and of the elementary functions.

use std::any::{Any, TypeId};
use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

const MAX_TABLES: usize = 400;

/// A type, a size and a precision.
type Key = (TypeId, usize, u32);

thread_local! {
    static TABLES: RefCell<BTreeMap<Key, Rc<dyn Any>>> = RefCell::default();
}

/// The table of this type, size and precision.
pub fn kept<T: 'static>(size: usize, precision: u32, make: impl FnOnce() -> T) -> Rc<T> {
    let key = (TypeId::of::<T>(), size, precision);
    if let Some(table) = TABLES.with_borrow(|tables| tables.get(&key)?.clone().downcast().ok()) {
        return table;
    }
    let table = Rc::new(make());
    TABLES.with_borrow_mut(|tables| {
        if tables.len() > MAX_TABLES {
            tables.clear();
        }
        tables.insert(key, table.clone());
    });
    table
}
