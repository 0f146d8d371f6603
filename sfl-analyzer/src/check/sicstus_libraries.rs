//! The names that the libraries of SICStus Prolog export and their namesakes elsewhere lack.
//!
//! No catalogue can be made of a system that is not free, so only the names are known.

const EXPORTS: &[(&str, &str)] = &[
    ("between", "between gen_nat gen_int numlist repeat"),
    (
        "clpfd",
        "all_different_except_0 all_distinct_except_0 all_equal assignment automaton bin_packing \
         bool_and bool_channel bool_or bool_xor case count cumulative cumulatives diffn disjoint1 \
         disjoint2 domain element fd_closure fd_flag fd_global fd_max fd_min fd_neighbors fd_set \
         fd_statistics first_bound geost indomain keysorting labeling later_bound lex_chain \
         maximize maximum maximum_arg minimize minimum minimum_arg multi_cumulative nvalue \
         regular relation scalar_product scalar_product_reif serialized smt solve sorting \
         subcircuit symmetric_all_different table value_precede_chain #<=> #=> #<=",
    ),
    (
        "lists",
        "append_length clumps cons convlist correspond cumlist delete group head is_list \
         keyclumped keyclumps keys_and_values map_product max_member min_member no_doubles \
         non_member nth nth0 nth1 one_longer ordered partition perm perm2 prefix prefix_length \
         proper_prefix proper_prefix_length proper_segment proper_suffix proper_suffix_length \
         remove_dups remove_duplicates rev rotate_list same_length scanlist segment select_max \
         select_min selectchk shorter_list some somechk sublist subseq subseq0 subseq1 substitute \
         suffix suffix_length tail transpose last max_list min_list sum_list include exclude",
    ),
    (
        "ordsets",
        "ord_disjoint_union ord_member ord_nonmember ord_setproduct ord_intersection ordset_order",
    ),
    (
        "random",
        "getrand maybe random_member random_numlist random_perm2 random_permutation \
         random_select random_subseq setrand",
    ),
    (
        "system",
        "datime delete_file directory_files environ exec file_exists file_property host_name \
         make_directory mktemp now pid popen rename_file sleep system tmpnam working_directory",
    ),
    (
        "terms",
        "contains_term depth_bound free_of_term same_functor term_depth term_order term_variables_bag term_variables_set",
    ),
    ("timeout", "time_out"),
];

/// What it has built in. A program is taken to rely on these if it imports one of `OWN_LIBRARIES`.
const BUILT_IN: [&str; 6] = [
    "at_end_of_line",
    "call_residue",
    "if",
    "read_line",
    "skip_line",
    "trimcore",
];
const OWN_LIBRARIES: [&str; 5] = ["between", "file_systems", "samsort", "sets", "system"];

/// Whether a program for that system that imports `library(library)` has a predicate called `name`.
pub(super) fn sicstus_exports(library: &str, name: &str) -> bool {
    OWN_LIBRARIES.contains(&library) && BUILT_IN.contains(&name)
        || (EXPORTS.iter())
            .any(|it| it.0 == library && it.1.split_whitespace().any(|own| own == name))
}
