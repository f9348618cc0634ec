//! What is stored takes no more room, and no more looks, than is paid for.

use crate::support::forge::polynomial;
use crate::support::kernel::{at, meter};
use numcert_kernel::arithmetic::Model;
use numcert_kernel::meter::Table;
use std::hash::{Hash, Hasher};

#[test]
fn a_model_keeps_no_room_that_its_coefficients_do_not_need() {
    let longest = |model: &Model| model.words().map(|(_, words)| words.len()).max().unwrap();
    let mut padded = polynomial(&[1, 2], 0);
    padded.coefficients.push(vec![0; 100_000]);
    let small = Model::guess(&padded, &at(64)).unwrap();
    assert!(longest(&small) <= 3);
    let (bits, huge) = (&at(100_000), Model::guess(&polynomial(&[1], 90_000), &at(64)).unwrap());
    assert!(longest(&small.add(&huge, bits).unwrap().sub(&huge, bits).unwrap()) <= 3);
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Colliding(u64);

impl Hash for Colliding {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Fills a table, reads it back, and returns the work.
fn work_with<K: Hash + Eq + Copy>(key: fn(u64) -> K) -> u64 {
    let meter = meter();
    let mut table = Table::new(&meter);
    assert!(table.is_empty() && table.get(&key(0)).is_none());
    (0..1000).for_each(|k| assert_eq!(table.insert(key(k), k), Ok(None)));
    assert_eq!((table.remove(&key(7)), table.get(&key(7))), (Some(7), None));
    assert_eq!([table.insert(key(7), 0), table.insert(key(7), 7)], [Ok(None), Ok(Some(0))]);
    let copy = table.copy(&meter).unwrap();
    assert!((0..1000).all(|k| copy.get(&key(k)) == Some(&k)) && !copy.contains(&key(1000)));
    meter.work_done()
}

#[test]
fn a_table_pays_for_keys_that_collide() {
    assert!(work_with(|k| k) < 300_000);
    assert!(work_with(Colliding) > 25 * 1000 * 1000);
}
