//! What holds of exports of the catalogue beyond what can be inferred of them. Unlike the other
//! topics, these need their library.

use super::words::*;
use super::{Signature, sig};

#[rustfmt::skip]
pub const SIGNATURES: &[Signature] = &[
    sig("atom_json_dict", "gss", "").typed(&[WORDS, WORDS, PART]),
    sig("atom_json_term", "gss", "").typed(&[WORDS, WORDS, PART]),
    sig("crypto_data_hash", "Gg_", "").typed(&[ANY, ATOMIC.gives(ATOM), ANY]),
    sig("csv_read_file", "Ng", "").typed(&[ANY, WORDS]),
    sig("current_setting", "g", "").typed(&[OWN]),
    sig("delete_directory_contents", "G", ""),
    sig("dict_keys", "Ng", "").typed(&[DICT, ATOMICS]),
    sig("dict_size", "Ng", "").typed(&[ANY, INT]),
    sig("http_absolute_location", "Ng_", "").typed(&[ANY, WORDS, ANY]),
    sig("http_read_json_dict", "la", "").typed(&[OWN, WORDS]),
    sig("json_read", "Gg", "n_").typed(&[STREAM, WORDS]),
    sig("json_read", "Gss", "n__").typed(&[STREAM, WORDS, PART]),
    sig("json_read_dict", "Ga", "n_").typed(&[STREAM, WORDS]),
    sig("json_read_dict", "Gss", "").typed(&[STREAM, WORDS, PART]),
    sig("json_write", "Gl", "").typed(&[ANY, OWN]),
    sig("json_write", "Gll", "").typed(&[ANY, OWN, OWN]),
    sig("json_write_dict", "Gl", "").typed(&[ANY, OWN]),
    sig("json_write_dict", "Gll", "").typed(&[ANY, OWN, OWN]),
    sig("re_match", "NG", ""),
    sig("re_matchsub", "NGa", "").typed(&[ANY, ANY, WORDS]),
    sig("re_matchsub", "NGal", "").typed(&[ANY, ANY, WORDS, OWN]),
    sig("re_replace", "NGGg", "").typed(&[ANY, ANY, ANY, WORDS]),
    sig("re_split", "NGg", "").typed(&[ANY, ANY, WORDS]),
    sig("set_setting", "ll", "").typed(&[OWN, OWN]),
    sig("setting", "ga", "").typed(&[OWN, ANY]),
    sig("uri_data", "gss", "").typed(&[OWN, PART, PART]),
    sig("uri_file_name", "gg", "").typed(&[WORDS, WORDS]),
    sig("www_form_encode", "gg", "").typed(&[WORDS, WORDS]),
];
