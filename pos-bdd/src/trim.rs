//! Discarding the sharing groups that a formula rules out.

use crate::Pos;
use crate::formula::{Body, positions};
use crate::variables::Variables;

impl Pos {
    /// Whether the formula holds when exactly the variables of `group` are not ground.
    ///
    /// If it does not, no run-time variable occurs in exactly those variables.
    #[inline]
    pub fn admits(&self, group: impl IntoIterator<Item = usize>) -> bool {
        self.admits_set(&group.into_iter().collect())
    }

    /// [`Pos::admits`] for a group that is a word, in which bit v stands for variable v.
    #[inline]
    pub fn admits_word(&self, group: u64) -> bool {
        self.admits_set(&Variables::from_word(group))
    }

    #[inline]
    fn admits_set(&self, group: &Variables) -> bool {
        if !group.is_disjoint(&self.ground) {
            return false;
        }
        if group.is_disjoint(&self.open) {
            return true;
        }
        match &self.body {
            Body::Table(table) => {
                let row = positions(&self.open.difference(group), &self.open);
                table.get(row as usize)
            }
            Body::Diagram(diagram) => {
                let ground = Vec::from_iter(self.open.iter().map(|v| !group.contains(v)));
                diagram.evaluate(|position| ground[position])
            }
        }
    }

    /// The paper's trim(f, S): those of `groups` that the formula [admits](Pos::admits).
    ///
    /// A group is of any type, and `contains` says whether it holds a variable.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// let f = Pos::iff([0], [2])?;
    /// let groups = [vec![0, 1], vec![1], vec![0, 1, 2]];
    /// let kept: Vec<_> = f.trim(groups, |group, v| group.contains(&v)).collect();
    /// assert_eq!(kept, [vec![1], vec![0, 1, 2]]);
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    pub fn trim<G>(
        &self,
        groups: impl IntoIterator<Item = G>,
        contains: impl Fn(&G, usize) -> bool,
    ) -> impl Iterator<Item = G> {
        let support = self.ground.union(&self.open);
        groups
            .into_iter()
            .filter(move |group| self.admits_set(&support.filter(|v| contains(group, v))))
    }
}
