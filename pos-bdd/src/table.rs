//! Truth tables: the functions of a few variables, as bits.

/// The most variables that a table has. Past this, a decision diagram is the cheaper form.
pub(crate) const TABLE_WIDTH: usize = 12;

/// The most variables whose table is one word.
const WORD_WIDTH: usize = 6;

/// For each position, the rows of a word in which it is true.
const COLUMNS: [u64; WORD_WIDTH] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// A set of positions, as bits.
pub(crate) type Positions = u32;

/// A Boolean function of positions 0, 1, and so on. Bit r holds its value in row r, where
/// position p is true if bit p of r is set.
///
/// A function of fewer than six positions repeats to fill its word, so it is also that same
/// function of six.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Table {
    Word(u64),
    Words(Box<[u64]>),
}

/// The conjunction of `positions`, in the word at `index`.
#[inline]
fn conjunction(positions: Positions, index: usize) -> u64 {
    if (positions >> WORD_WIDTH) as usize & !index != 0 {
        return 0;
    }
    CONJUNCTIONS[positions as usize % CONJUNCTIONS.len()]
}

/// The conjunction of each set of the positions within a word.
const CONJUNCTIONS: [u64; 1 << WORD_WIDTH] = {
    let mut words = [u64::MAX; 1 << WORD_WIDTH];
    let mut set = 1;
    while set < words.len() {
        words[set] = words[set & (set - 1)] & COLUMNS[set.trailing_zeros() as usize];
        set += 1;
    }
    words
};

impl Table {
    pub const TRUE: Self = Self::Word(u64::MAX);

    #[inline]
    fn from_words(width: usize, mut word: impl FnMut(usize) -> u64) -> Self {
        if width <= WORD_WIDTH {
            Self::Word(word(0))
        } else {
            Self::Words((0..1 << (width - WORD_WIDTH)).map(word).collect())
        }
    }

    /// The function of `width` positions that has `value(r)` in row r.
    pub fn from_rows(width: usize, value: impl Fn(usize) -> bool) -> Self {
        let mut table = Self::from_words(width, |_| 0);
        for row in (0..1 << width).filter(|&row| value(row)) {
            table.set(row);
        }
        table.repeat(width);
        table
    }

    /// The conjunction of `positions`, as a function of `width` positions.
    #[inline]
    pub fn all(width: usize, positions: Positions) -> Self {
        Self::from_words(width, |index| conjunction(positions, index))
    }

    #[inline]
    fn words(&self) -> &[u64] {
        match self {
            Self::Word(word) => std::slice::from_ref(word),
            Self::Words(words) => words,
        }
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Word(word) => std::slice::from_mut(word),
            Self::Words(words) => words,
        }
    }

    #[inline]
    pub fn get(&self, row: usize) -> bool {
        self.words()[row / 64] >> (row % 64) & 1 == 1
    }

    #[inline]
    fn set(&mut self, row: usize) {
        self.words_mut()[row / 64] |= 1 << (row % 64);
    }

    /// Fills the word, of which only the rows of `width` positions have been set.
    #[inline]
    fn repeat(&mut self, width: usize) {
        for position in width..WORD_WIDTH {
            self.words_mut()[0] |= self.words()[0] << (1 << position);
        }
    }

    /// Combines two functions of the same positions, row by row.
    #[inline]
    pub fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        for (left, &right) in self.words_mut().iter_mut().zip(other.words()) {
            *left = operation(*left, right);
        }
    }

    #[inline]
    pub fn entails(&self, other: &Self) -> bool {
        std::iter::zip(self.words(), other.words()).all(|(left, right)| left & !right == 0)
    }

    /// Whether `test` holds throughout for the values with `position` false and with it true.
    #[inline]
    fn all_cofactors(&self, position: usize, test: impl Fn(u64, u64) -> bool) -> bool {
        if let Some(&column) = COLUMNS.get(position) {
            let test = |&word: &u64| test(word & !column, (word & column) >> (1 << position));
            self.words().iter().all(test)
        } else {
            let half = 1 << (position - WORD_WIDTH);
            self.words()
                .chunks(2 * half)
                .all(|block| (0..half).all(|i| test(block[i], block[half + i])))
        }
    }

    #[inline]
    pub fn depends_on(&self, position: usize) -> bool {
        !self.all_cofactors(position, |low, high| low == high)
    }

    /// Whether `position` is true in every model.
    #[inline]
    pub fn requires(&self, position: usize) -> bool {
        self.all_cofactors(position, |low, _| low == 0)
    }

    /// Makes the function independent of `position`, by merging its two cofactors.
    #[inline]
    fn merge_cofactors(&mut self, position: usize, merge: impl Fn(u64, u64) -> u64) {
        if let Some(&column) = COLUMNS.get(position) {
            for word in self.words_mut() {
                let merged = merge(*word & !column, (*word & column) >> (1 << position));
                *word = merged | merged << (1 << position);
            }
        } else {
            let half = 1 << (position - WORD_WIDTH);
            for block in self.words_mut().chunks_mut(2 * half) {
                let (lows, highs) = block.split_at_mut(half);
                for (low, high) in lows.iter_mut().zip(highs) {
                    *low = merge(*low, *high);
                    *high = *low;
                }
            }
        }
    }

    /// Puts true for `position`.
    #[inline]
    pub fn assume(&mut self, position: usize) {
        self.merge_cofactors(position, |_, high| high);
    }

    /// Quantifies `position` existentially.
    #[inline]
    pub fn exists(&mut self, position: usize) {
        self.merge_cofactors(position, |low, high| low | high);
    }

    /// Quantifies `position` universally.
    #[inline]
    pub fn forall(&mut self, position: usize) {
        self.merge_cofactors(position, |low, high| low & high);
    }

    /// Exchanges two positions, of which `lower` is not the greater.
    #[inline]
    pub fn swap(&mut self, lower: usize, upper: usize) {
        if lower == upper {
            return;
        }
        let words = self.words_mut();
        if upper < WORD_WIDTH {
            let distance = (1 << upper) - (1 << lower);
            let rising = COLUMNS[lower] & !COLUMNS[upper];
            for word in words {
                let change = (*word ^ *word >> distance) & rising;
                *word ^= change ^ change << distance;
            }
            return;
        }
        let half = 1 << (upper - WORD_WIDTH);
        for block in words.chunks_mut(2 * half) {
            let (lows, highs) = block.split_at_mut(half);
            if let Some(&column) = COLUMNS.get(lower) {
                for (low, high) in lows.iter_mut().zip(highs) {
                    let change = (*low >> (1 << lower) ^ *high) & !column;
                    *high ^= change;
                    *low ^= change << (1 << lower);
                }
            } else {
                let run = 1 << (lower - WORD_WIDTH);
                for (low, high) in lows.chunks_mut(2 * run).zip(highs.chunks_mut(2 * run)) {
                    low[run..].swap_with_slice(&mut high[..run]);
                }
            }
        }
    }

    /// Adds or drops last positions, on which the function does not depend.
    #[inline]
    fn resize(&mut self, width: usize) {
        let words = self.words();
        if words.len() != 1 << width.saturating_sub(WORD_WIDTH) {
            *self = Self::from_words(width, |index| words[index & (words.len() - 1)]);
        }
    }

    /// Renumbers the positions in `kept` from 0. The function depends on no other.
    #[inline]
    pub fn gather(&mut self, mut kept: Positions) {
        let mut width = 0;
        while kept != 0 {
            self.swap(width, kept.trailing_zeros() as usize);
            kept &= kept - 1;
            width += 1;
        }
        self.resize(width);
    }

    /// The reverse of `gather`: moves the positions, in order, to `places` among `width` positions.
    #[inline]
    pub fn scatter(&mut self, mut places: Positions, width: usize) {
        self.resize(width);
        for position in (0..places.count_ones() as usize).rev() {
            let place = places.ilog2();
            self.swap(position, place as usize);
            places ^= 1 << place;
        }
    }

    /// Moves each position p to `places[p]`, which is a permutation.
    pub fn permute(&mut self, places: &mut [usize]) {
        for position in 0..places.len() {
            while places[position] != position {
                let place = places[position];
                self.swap(position, place);
                places.swap(position, place);
            }
        }
    }

    /// The function of `width` positions that has the conjunction `terms[p]` for each position p.
    pub fn compose(&self, terms: &[Positions], width: usize) -> Self {
        Self::from_words(width, |index| {
            let mut word = 0;
            split_rows(u64::MAX, terms, index, 0, &mut |rows, values| {
                if self.get(values) {
                    word |= rows;
                }
            });
            word
        })
    }

    /// The values that the conjunctions `terms` take together in the models of the function.
    pub fn image(&self, terms: &[Positions]) -> Self {
        let mut image = Self::from_words(terms.len(), |_| 0);
        for (index, &models) in self.words().iter().enumerate() {
            split_rows(models, terms, index, 0, &mut |_, values| image.set(values));
        }
        image.repeat(terms.len());
        image
    }
}

/// Partitions `rows`, of the word at `index`, by the values of the conjunctions `terms`, and visits
/// each class with those values as bits. `values` has the bits of later terms, already decided.
fn split_rows(
    mut rows: u64,
    terms: &[Positions],
    index: usize,
    mut values: usize,
    visit: &mut impl FnMut(u64, usize),
) {
    if rows == 0 {
        return;
    }
    for (last, &term) in terms.iter().enumerate().rev() {
        let holding = rows & conjunction(term, index);
        if holding != 0 {
            if holding != rows {
                split_rows(rows ^ holding, &terms[..last], index, values, visit);
            }
            rows = holding;
            values += 1 << last;
        }
    }
    visit(rows, values);
}
