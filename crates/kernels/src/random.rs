//! Random streams that depend only on a seed and a block number.

use crate::column::{Column, LANES, WIDTH, chunks_mut, fill_vectors, vector};
use crate::trig;
use rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{ChiSquared, Distribution, StandardNormal};
use wide::{bytemuck::cast, f64x4, u64x4};

pub struct Stream {
    scalar: Xoshiro256PlusPlus,
    /// For uniform columns.
    vector: VectorGenerator,
}

/// Four xoshiro256+ generators side by side (Blackman and Vigna 2021).
#[derive(Clone, Copy)]
struct VectorGenerator {
    state: [u64x4; 4],
}

impl VectorGenerator {
    fn new(seed: u64) -> Self {
        let mut seeder = Xoshiro256PlusPlus::seed_from_u64(seed);
        let state = [(); 4].map(|()| u64x4::from([(); WIDTH].map(|()| seeder.next_u64())));
        Self { state }
    }

    /// Uniform on [−1, 1).
    #[inline(always)]
    fn draw(&mut self) -> f64x4 {
        let [mut s0, mut s1, mut s2, mut s3] = self.state;
        let bits = s0 + s3;

        let carried = s1 << 17u32;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= carried;
        s3 = (s3 << 45u32) | (s3 >> 19u32);
        self.state = [s0, s1, s2, s3];

        // 52 random bits under the exponent of 2.0 are uniform on [2, 4).
        let from_two_to_four: f64x4 = cast((bits >> 12u32) | u64x4::splat(2f64.to_bits()));
        from_two_to_four - 3.0
    }
}

impl Stream {
    pub fn new(seed: u64, block: u64) -> Self {
        // Hashing the seed first keeps block 1 of seed 1 apart from block 0 of seed 2.
        let key = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        let mut scalar = Xoshiro256PlusPlus::seed_from_u64(key ^ block);
        let vector = VectorGenerator::new(scalar.next_u64());
        Self { scalar, vector }
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.scalar.random()
    }

    /// A whole number from 0 up to, and not including, `count`.
    pub fn below(&mut self, count: usize) -> usize {
        self.scalar.random_range(0..count as u32) as usize
    }

    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.scalar)
    }

    /// Fills `column` with √(ν/χ²), which turns normal draws into Student's t.
    pub fn student_factors(&mut self, column: &mut Column, dof: f64) {
        match ChiSquared::new(dof) {
            Ok(law) => column.fill_with(|| (dof / law.sample(&mut self.scalar)).sqrt()),
            Err(_) => column.fill(f64::NAN),
        }
    }

    pub fn add_uniform(&mut self, column: &mut Column, half_width: f64) {
        // A local copy of the generator stays in registers.
        let mut generator = self.vector;
        for chunk in chunks_mut(column) {
            *chunk = (f64x4::from(*chunk) + generator.draw() * half_width).to_array();
        }
        self.vector = generator;
    }

    /// The sine of a uniform angle has the arcsine distribution.
    pub fn add_arcsine(&mut self, column: &mut Column, half_width: f64) {
        let mut angles = [0.0; LANES];
        self.add_uniform(&mut angles, std::f64::consts::PI);

        let mut sines = [0.0; LANES];
        let mut cosines = [0.0; LANES];
        trig::sin_cos(&angles, &mut sines, &mut cosines);

        let before = *column;
        fill_vectors(column, |index| {
            vector(&before, index) + vector(&sines, index) * half_width
        });
    }

    pub fn add_normal(&mut self, values: &mut [f64], sd: f64) {
        // A local copy of the generator stays in registers.
        let mut generator = self.scalar.clone();
        for value in values {
            let draw: f64 = StandardNormal.sample(&mut generator);
            *value += sd * draw;
        }
        self.scalar = generator;
    }
}
