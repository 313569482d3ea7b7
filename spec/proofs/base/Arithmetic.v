(** What every proof imports: MathComp, the rationals, the tactics, and rounding. *)
From Coq Require QArith Qround Lqa.
From mathcomp Require Export all_ssreflect ssralg ssrnum zify ring.
From Tempsec Require Export Rationals Linear.
Export Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x y : rational.

Module InQ.
Import QArith Qround Operations Reflection.

Lemma floor_spec x : (0 <= x)%R ->
  exists k : nat, [/\ Rationals.floor x = k%:R, k%:R <= x & x < k.+1%:R]%R.
Proof.
move=> /leP; rewrite (of_QK 0) => /Qfloor_resp_le; rewrite (Qfloor_Z 0) => x_ge0.
exists (Z.to_nat (Qfloor (to_Q x))); split.
- by apply: to_Q_inj; rewrite to_Q_nat Z2Nat.id //; apply: of_QK.
- by apply/leP; rewrite to_Q_nat Z2Nat.id //; apply: Qfloor_le.
- by apply/negP => /leP; rewrite to_Q_nat Nat2Z.inj_succ Z2Nat.id //; apply/Qlt_not_le/Qlt_floor.
Qed.

Lemma ceil_spec x : (0 <= x)%R -> exists k : nat, [/\ ceil x = k%:R, x <= k%:R & k%:R - 1 < x]%R.
Proof.
move=> /leP; rewrite (of_QK 0) => /Qceiling_resp_le; rewrite (Qceiling_Z 0) => x_ge0.
exists (Z.to_nat (Qceiling (to_Q x))); split.
- by apply: to_Q_inj; rewrite to_Q_nat Z2Nat.id // to_QN (of_QK (inject_Z _)) to_QN.
- by apply/leP; rewrite to_Q_nat Z2Nat.id //; apply: Qle_ceiling.
- apply/negP => /leP; rewrite to_QD to_QN to_Q_nat (of_QK 1) Z2Nat.id //.
  by have := Qceiling_lt (to_Q x); rewrite inject_Z_plus /inject_Z /=; Lqa.lra.
Qed.
End InQ.

Lemma floorP x : 0 <= x -> exists k : nat, [/\ floor x = k%:R, k%:R <= x & x < k.+1%:R].
Proof. exact: InQ.floor_spec. Qed.

Lemma ceilP x : 0 <= x -> exists k : nat, [/\ ceil x = k%:R, x <= k%:R & k%:R - 1 < x].
Proof. exact: InQ.ceil_spec. Qed.

Lemma nat_lt_floor (k : nat) x : 0 <= x -> (k%:R < floor x) = (k.+1%:R <= x).
Proof.
case/floorP=> m [-> low high]; rewrite ltr_nat; apply/idP/idP => [|below].
  by rewrite -(ler_nat [numDomainType of rational]); lra.
by rewrite -ltnS -(ltr_nat [numDomainType of rational]); lra.
Qed.

Lemma whole_turns_span (gamma : rational) : 0 < gamma -> 1 <= gamma * ceil (1 / gamma) <= 1 + gamma.
Proof.
move=> gamma_gt0; have [k [->]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
by rewrite ler_pdivr_mulr // ltr_pdivl_mulr //; lra.
Qed.

Lemma archimedean x : exists k : nat, x < k%:R.
Proof.
case: (lerP 0 x) => [/floorP[k [_ _ ?]] | ?]; [by exists k.+1 | by exists 0%N].
Qed.
