(** A square root that computes, rounded up to a number of decimal digits. It is the [sqrt_above]
    of tempsec_ref/model/enclosures.py. *)
From Coq Require ZArith QArith Qround.
From Tempsec Require Import Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Type x : rational.

Module WholeRoot.
Import ZArith QArith Qround Operations Reflection.

Definition above x := of_Q (inject_Z (Z.sqrt_up (Qceiling (to_Q x)))).

Lemma above_spec x : (0 <= above x /\ x <= above x * above x)%R.
Proof.
have := Qle_ceiling (to_Q x); rewrite /above; move: (Qceiling _) => c high.
have := Z.sqrt_up_nonneg c; have := Z.sqrt_up_spec c; move: (Z.sqrt_up c) => r spec r_ge0.
split; apply/leP; first by rewrite (of_QK 0) of_QK -(Zle_Qle 0).
by rewrite to_QM of_QK -inject_Z_mult; apply: Qle_trans high _; rewrite -Zle_Qle; nia.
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
End Root.
