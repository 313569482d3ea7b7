(** A square root that computes, rounded up to a number of decimal digits. It is the [sqrt_above]
    of tempsec_ref/model/enclosures.py. *)
From Coq Require ZArith QArith Qround Lqa.
From Tempsec Require Import Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x s : rational.

Module WholeRoot.
Import ZArith QArith Qround Operations Reflection.

Definition above x := of_Q (inject_Z (Z.sqrt_up (Qceiling (to_Q x)))).

Lemma above_spec x :
  [/\ 0 <= above x, x <= above x * above x
    & above x <= 0 \/ 1 <= above x /\ (above x - 1) * (above x - 1) < x]%R.
Proof.
have := Qle_ceiling (to_Q x); have := Qceiling_lt (to_Q x); rewrite /above.
move: (Qceiling _) => c low high; have := Z.sqrt_up_nonneg c.
have := Z.sqrt_up_spec c; have := Z.sqrt_up_eqn0 c; move: (Z.sqrt_up c) => r zero spec r_ge0.
split.
- by apply/leP; rewrite (of_QK 0) of_QK -(Zle_Qle 0).
- apply/leP; rewrite to_QM of_QK -inject_Z_mult; apply: Qle_trans high _.
  by rewrite -Zle_Qle; lia.
case: (Z_lt_le_dec 0 c) => sign; [right; split | left].
- by apply/leP; rewrite (of_QK 1) of_QK -(Zle_Qle 1); nia.
- apply/negP => /leP; rewrite to_QM to_QD to_QN (of_QK 1) of_QK; apply: Qlt_not_le.
  by apply: Qle_lt_trans low; rewrite /Qle /=; lia.
- by apply/leP; rewrite (of_QK 0) of_QK zero.
Qed.
End WholeRoot.

Definition sqrt_above x (digits : nat) :=
  let scale := 10%:R ^+ digits in WholeRoot.above (x * scale ^+ 2) / scale.

Section Root.
Variables (x : rational) (digits : nat).
Let scale : rational := 10%:R ^+ digits.
Let scale_gt0 : 0 < scale. Proof. by rewrite exprn_gt0 ?ltr0n. Qed.

Lemma sqrt_above_ge0 : 0 <= sqrt_above x digits.
Proof. by rewrite divr_ge0 ?(ltW scale_gt0) //; case: (WholeRoot.above_spec (x * scale ^+ 2)). Qed.

Lemma le_sqr_sqrt_above : x <= sqrt_above x digits ^+ 2.
Proof.
rewrite expr_div_n -/scale ler_pdivl_mulr ?(exprn_gt0 _ scale_gt0) //.
by case: (WholeRoot.above_spec (x * scale ^+ 2)).
Qed.

Lemma sqrt_above_gt0 : 0 < x -> 0 < sqrt_above x digits.
Proof. by have := sqrt_above_ge0; have := le_sqr_sqrt_above; nra. Qed.

Lemma sqrt_above_tight s : 0 <= s -> x <= s ^+ 2 -> sqrt_above x digits < s + 10%:R ^- digits.
Proof.
move=> s_ge0 root; rewrite ltr_pdivr_mulr // -/scale mulrDl mulVf ?gt_eqF //.
have := mulr_ge0 s_ge0 (ltW scale_gt0); have := ler_wpmul2r (sqr_ge0 scale) root.
rewrite -exprMn; case: (WholeRoot.above_spec (x * scale ^+ 2)) => _ _.
by move: (x * _) (s * scale) => y t; nra.
Qed.
End Root.
