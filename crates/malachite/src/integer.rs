//! The wrapper.

extern crate alloc;

use alloc::{string::String, vec::Vec};
use core::fmt;
use core::ops::{self, Add, Div, Mul, Rem, Shl, Shr, Sub};
use malachite_bigint::{BigInt as Inner, BigUint, ParseBigIntError, Sign, TryFromBigIntError, U32Digits, U64Digits};
use num_integer::Integer;
use num_traits::{Num, One, Pow, Signed, Zero};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BigInt(Inner);

/// Methods of `&self`, each with what wraps its result.
macro_rules! forward {
    ($($visibility:vis fn $name:ident($($other:ident)?) -> $result:ty $(= $wrap:tt)?;)*) => {$(
        $visibility fn $name(&self $(, $other: &Self)?) -> $result {
            $($wrap)?(self.0.$name($(&$other.0)?))
        }
    )*};
}

fn both((first, second): (Inner, Inner)) -> (BigInt, BigInt) {
    (BigInt(first), BigInt(second))
}

impl BigInt {
    pub const ZERO: Self = Self(Inner::new_const(0));
    pub const ONE: Self = Self(Inner::new_const(1));

    pub fn from_biguint(sign: Sign, magnitude: BigUint) -> Self {
        Self(Inner::from_biguint(sign, magnitude))
    }

    pub fn from_slice(sign: Sign, digits: &[u32]) -> Self {
        Self(Inner::from_slice(sign, digits))
    }

    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        Self(Inner::from_signed_bytes_le(bytes))
    }

    pub fn parse_bytes(digits: &[u8], radix: u32) -> Option<Self> {
        Inner::parse_bytes(digits, radix).map(Self)
    }

    pub fn to_str_radix(&self, radix: u32) -> String {
        self.0.to_str_radix(radix)
    }

    pub fn into_parts(self) -> (Sign, BigUint) {
        self.0.into_parts()
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self(Inner::pow(&self.0, exponent))
    }

    pub fn nth_root(&self, index: u32) -> Self {
        Self(self.0.nth_root(index))
    }

    forward! {
        pub fn bits() -> u64;
        pub fn sign() -> Sign;
        pub fn magnitude() -> &BigUint;
        pub fn trailing_zeros() -> Option<u64>;
        pub fn iter_u32_digits() -> U32Digits<'_>;
        pub fn iter_u64_digits() -> U64Digits<'_>;
        pub fn to_u32_digits() -> (Sign, Vec<u32>);
        pub fn to_u64_digits() -> (Sign, Vec<u64>);
        pub fn to_signed_bytes_le() -> Vec<u8>;
    }
}

impl Zero for BigInt {
    fn zero() -> Self {
        Self::ZERO
    }

    forward! { fn is_zero() -> bool; }
}

impl One for BigInt {
    fn one() -> Self {
        Self::ONE
    }
}

impl Num for BigInt {
    type FromStrRadixErr = ParseBigIntError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseBigIntError> {
        Inner::from_str_radix(text, radix).map(Self)
    }
}

impl Signed for BigInt {
    forward! {
        fn abs() -> Self = Self;
        fn abs_sub(other) -> Self = Self;
        fn signum() -> Self = Self;
        fn is_positive() -> bool;
        fn is_negative() -> bool;
    }
}

impl Integer for BigInt {
    forward! {
        fn div_floor(other) -> Self = Self;
        fn mod_floor(other) -> Self = Self;
        fn div_mod_floor(other) -> (Self, Self) = both;
        fn div_rem(other) -> (Self, Self) = both;
        fn gcd(other) -> Self = Self;
        fn lcm(other) -> Self = Self;
        fn is_multiple_of(other) -> bool;
        fn is_even() -> bool;
        fn is_odd() -> bool;
    }
}

impl core::iter::Sum for BigInt {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl ops::Neg for BigInt {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl ops::Neg for &BigInt {
    type Output = BigInt;
    fn neg(self) -> BigInt {
        BigInt(-&self.0)
    }
}

/// One operator with one type on its right, for a value and for a reference on its left.
macro_rules! binary {
    ($operator:ident $method:ident, $name:ident: $right:ty => $inner:expr) => {
        impl $operator<$right> for BigInt {
            type Output = BigInt;
            fn $method(self, $name: $right) -> BigInt {
                BigInt($operator::$method(self.0, $inner))
            }
        }

        impl $operator<$right> for &BigInt {
            type Output = BigInt;
            fn $method(self, $name: $right) -> BigInt {
                BigInt($operator::$method(&self.0, $inner))
            }
        }
    };
}

/// The same, and its assignment form.
macro_rules! assignable {
    ($operator:ident $method:ident $assignment:ident $assign:ident, $name:ident: $right:ty => $inner:expr) => {
        binary!($operator $method, $name: $right => $inner);

        impl ops::$assignment<$right> for BigInt {
            fn $assign(&mut self, $name: $right) {
                ops::$assignment::$assign(&mut self.0, $inner);
            }
        }
    };
}

macro_rules! arithmetic {
    ($($right:tt)*) => {
        assignable!(Add add AddAssign add_assign, $($right)*);
        assignable!(Sub sub SubAssign sub_assign, $($right)*);
        assignable!(Mul mul MulAssign mul_assign, $($right)*);
        assignable!(Div div DivAssign div_assign, $($right)*);
        assignable!(Rem rem RemAssign rem_assign, $($right)*);
    };
}

macro_rules! primitives {
    ($($primitive:ty)*) => {$(
        arithmetic!(right: $primitive => right);
        assignable!(Shl shl ShlAssign shl_assign, places: $primitive => places);
        assignable!(Shr shr ShrAssign shr_assign, places: $primitive => places);

        impl From<$primitive> for BigInt {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }

        impl TryFrom<&BigInt> for $primitive {
            type Error = TryFromBigIntError<()>;
            fn try_from(value: &BigInt) -> Result<Self, Self::Error> {
                Self::try_from(&value.0)
            }
        }

        impl TryFrom<BigInt> for $primitive {
            type Error = TryFromBigIntError<()>;
            fn try_from(value: BigInt) -> Result<Self, Self::Error> {
                Self::try_from(&value.0)
            }
        }
    )*};
}

arithmetic!(right: BigInt => right.0);
arithmetic!(right: &BigInt => &right.0);
primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
binary!(Pow pow, exponent: u32 => exponent);
binary!(Pow pow, exponent: u64 => exponent);
binary!(Pow pow, exponent: usize => exponent);
