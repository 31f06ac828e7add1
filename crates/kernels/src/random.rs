//! Random streams that depend only on a seed and a block number.

use crate::{Column, LANES, fill_vectors, trig, vector};
use rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{ChiSquared, Distribution, StandardNormal};
use wide::{bytemuck::cast, f64x4, u64x4};

pub struct Stream {
    scalar: Xoshiro256PlusPlus,
    /// Four xoshiro256+ generators side by side (Blackman and Vigna 2021), for uniform columns.
    lanes: [u64x4; 4],
}

impl Stream {
    pub fn new(seed: u64, block: u64) -> Self {
        // Hashing the seed first keeps block 1 of seed 1 apart from block 0 of seed 2.
        let key = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        let mut scalar = Xoshiro256PlusPlus::seed_from_u64(key ^ block);
        let mut seeder = Xoshiro256PlusPlus::seed_from_u64(scalar.next_u64());
        let lanes = [(); 4].map(|()| u64x4::from([(); 4].map(|()| seeder.next_u64())));
        Self { scalar, lanes }
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.scalar.random()
    }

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
        let [mut a, mut b, mut c, mut d] = self.lanes;
        for chunk in column.as_chunks_mut::<4>().0 {
            // 52 random bits under the exponent of 2.0 are uniform on [2, 4).
            let draw: f64x4 = cast(((a + d) >> 12u32) | u64x4::splat(2f64.to_bits()));
            let carried = b << 17u32;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= carried;
            d = (d << 45u32) | (d >> 19u32);
            *chunk = (f64x4::from(*chunk) + (draw - 3.0) * half_width).to_array();
        }
        self.lanes = [a, b, c, d];
    }

    pub fn add_arcsine(&mut self, column: &mut Column, half_width: f64) {
        let (mut angles, mut sines, mut cosines) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        self.add_uniform(&mut angles, std::f64::consts::PI);
        trig::sin_cos(&angles, &mut sines, &mut cosines);
        let before = *column;
        fill_vectors(column, |at| {
            vector(&before, at) + vector(&sines, at) * half_width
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
