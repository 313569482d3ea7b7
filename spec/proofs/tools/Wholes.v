(** Between natural numbers and rationals, fast enough to compute with, and rounding to a scale. *)
From Coq Require ZArith QArith Qround.
From Tempsec Require Import Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x scale : rational.

Module InQ.
Import ZArith QArith Qround Operations Reflection.

Definition of_nat (k : nat) := of_Q (inject_Z (Z.of_nat k)).
Definition whole x := Z.to_nat (Qfloor (to_Q x)).

Lemma of_natE k : of_nat k = k%:R%R.
Proof. by apply: to_Q_inj; rewrite to_Q_nat of_QK. Qed.

Lemma wholeE x : (0 <= x)%R -> (whole x)%:R%R = Rationals.floor x.
Proof.
move=> /leP; rewrite (of_QK 0) => /Qfloor_resp_le; rewrite (Qfloor_Z 0) => x_ge0.
by apply: to_Q_inj; rewrite to_Q_nat Z2Nat.id // (of_QK (inject_Z _)).
Qed.
End InQ.

(** [of_nat k] is [k%:R], and [whole x] is the floor of an [x] that is 0 or more. *)
Definition of_nat := InQ.of_nat.
Definition whole := InQ.whole.
Definition round_down_to scale x := floor (x * scale) / scale.
Definition round_up_to scale x := ceil (x * scale) / scale.

Lemma of_natE k : of_nat k = k%:R.
Proof. exact: InQ.of_natE. Qed.

Lemma wholeE x : 0 <= x -> (whole x)%:R = floor x.
Proof. exact: InQ.wholeE. Qed.

Lemma leq_whole k x : 0 <= x -> (k <= whole x)%N = (k%:R <= x).
Proof.
case: k => [-> // | k x_ge0].
by rewrite -(ltr_nat rational_numDomainType) wholeE // nat_lt_floor.
Qed.

Lemma wholeK k : whole k%:R = k.
Proof. by apply/eqP; rewrite eqn_leq leqNgt !leq_whole ?ler0n // !ler_nat ltnn leqnn. Qed.

Lemma whole_bounds x : 0 <= x -> (whole x)%:R <= x < (whole x)%:R + 1.
Proof. by move=> x_ge0; rewrite -mulrSr ltNge -!leq_whole // leqnn ltnn. Qed.

Lemma round_down_to_bounds scale x : 0 < scale -> 0 <= x -> 0 <= round_down_to scale x <= x.
Proof.
move=> scale_gt0 x_ge0; rewrite /round_down_to ler_pdivr_mulr // ler_pdivl_mulr // mul0r.
by have [k [-> -> _]] := floorP (mulr_ge0 x_ge0 (ltW scale_gt0)); rewrite ler0n.
Qed.

Lemma le_round_up_to scale x : 0 < scale -> 0 <= x -> x <= round_up_to scale x.
Proof.
move=> scale_gt0 x_ge0; rewrite /round_up_to ler_pdivl_mulr //.
by have [k [-> -> _]] := ceilP (mulr_ge0 x_ge0 (ltW scale_gt0)).
Qed.

Global Opaque of_nat whole.
