//! What the forms share whose vector is an array of several registers.

/// Defines an operation of [`Simd`](crate::Simd) as one instruction on each of the listed registers.
/// The operands after `=>` are in the instruction's order.
macro_rules! on_each_register {
    ([$($register:literal),+] $name:ident($($operand:ident),+) => $instruction:ident $order:tt) => {
        #[inline(always)]
        fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
            // SAFETY: the token proves the instruction.
            unsafe { [$(on_each_register!(@one $register $instruction $order)),+] }
        }
    };
    (@one $register:literal $instruction:ident ($($operand:ident),+)) => {
        $instruction($($operand[$register]),+)
    };
}

pub(crate) use on_each_register;
