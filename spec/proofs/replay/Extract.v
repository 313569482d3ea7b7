(** The translated code as OCaml, which driver.ml runs on the vectors. No proof needs this.
    Integers become Zarith's, since the long vectors would otherwise take many minutes. *)
From Coq Require Extraction ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Tempsec Require Import Model Engine Checkers.

Extract Inlined Constant eqn => "Big_int_Z.eq_big_int".
Extract Constant Qreduction.Qred => "fun { qnum; qden } ->
  let common = Big_int_Z.gcd_big_int qnum qden in
  { qnum = Big_int_Z.div_big_int qnum common; qden = Big_int_Z.div_big_int qden common }".

Extraction "reference.ml" fraction scale_identical scale_lengths scale_packing
  no_history decide_identical decide_lengths decide_packing
  offers_in_tie_order packing_program find_flaws shares_by_contract supported_range.
