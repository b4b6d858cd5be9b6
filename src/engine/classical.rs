//! The fast paths of the four classical families.

/// Gives a classical family its fast paths. They are the same for all four, but as methods of a
/// concrete type they are compiled once, in this crate, and the linker drops those of a family that a
/// program does not use.
macro_rules! classical_fast_paths {
    ($family:ty, tails: $tails:expr, guess: $guess:expr) => {
        const _: () =
            {
                use $crate::engine::spans::{Kernel, Reading};
                use $crate::engine::{
                    FastPaths, Function, Levels, block, bulk, fast_paths, single,
                };
                use $crate::family::{Kind, Laws};
                use $crate::inversion::method::{proposal::Method, series::Series};
                use $crate::inversion::{Level, Target, guess};
                use $crate::math::{instruction_set::InstructionSet, vector::LaneSet};

                impl FastPaths for $family {
                    const KERNEL: Option<Kernel> = {
                        #[inline(always)]
                        fn kernel(
                            set: InstructionSet,
                            laws: Laws,
                            reading: Reading,
                            slots: &mut [u64],
                            open: &mut [LaneSet],
                        ) {
                            block::run_kernel::<$family>(set, laws, reading, slots, open);
                        }
                        Some(kernel)
                    };

                    fn first_guess(self, model: &Self::Model, target: Target) -> u64 {
                        $guess(model, self.shape(), target)
                    }

                    #[inline(never)]
                    fn propose(self, signed_tail: f64) -> Option<u64> {
                        single::at_rough_level(self, signed_tail)
                    }

                    fn suits_series(self) -> bool {
                        // For a negative binomial the series can leave too many draws open.
                        Self::KIND == Kind::BinomialOrPoisson
                            && Series::<false>::suits(self.unfolded_shape())
                    }

                    #[inline(always)]
                    fn invert(&self, level: Level) -> Option<u64> {
                        #[inline(never)]
                        fn by_methods(law: $family, level: Level) -> Option<u64> {
                            single::by_methods(law, level)
                        }
                        single::by_shortcut(self, level).or_else(|| by_methods(*self, level))
                    }

                    #[inline(never)]
                    fn invert_out_of_line(self, level: Level) -> Option<u64> {
                        self.invert(level)
                    }

                    #[inline(never)]
                    fn invert_batch(
                        set: Option<InstructionSet>,
                        laws: Laws,
                        levels: Levels,
                        slots: &mut [u64],
                    ) {
                        fast_paths::invert_batch::<Self>(set, laws, levels, slots);
                    }

                    #[inline(never)]
                    fn evaluate_batch(
                        set: Option<InstructionSet>,
                        laws: Laws,
                        function: Function,
                        slots: &mut [u64],
                    ) {
                        bulk::evaluate::<Self>(set, laws, function, slots, |set, slots| {
                            match function {
                                Function::Pmf | Function::LnPmf => {
                                    bulk::masses::<Self>(set, laws, function, slots)
                                }
                                _ => bulk::tails::<Self>(set, (laws, function), slots, $tails),
                            }
                        });
                    }
                }
            };
    };
}
pub(crate) use classical_fast_paths;
