(** A bound whose error falls as 1/N gives a ratio in the limit of a fine grid. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FineGrids.
Variables (n : nat) (item : 'I_n -> Contract).
Variables (relaxation : ('I_n -> rational) -> Prop) (earned : nat -> rational).
Hypothesis value_ge0 : forall j, 0 <= Contract.value (item j).
Hypothesis has_shares : forall x, relaxation x -> shares x.

Lemma competitive_from_grids ratio lower error : lower <= ratio ->
  (forall N x, (0 < N)%N -> relaxation x -> (ratio - error / N%:R) * worth item x <= earned N) ->
  competitive item lower relaxation earned.
Proof.
move=> below grids loss loss_gt0; have [N0 large] := archimedean (error / loss).
exists N0.+1 => N x fine solves; have N_gt0 : (0 < N)%N := leq_ltn_trans (leq0n _) fine.
apply: le_trans (grids N x N_gt0 solves); apply: ler_wpmul2r.
  by apply: sumr_ge0 => j _; apply: mulr_ge0; case/andP: (has_shares solves j).
rewrite ler_sub // ler_pdivr_mulr ?ltr0n // -ler_pdivr_mull // mulrC.
by rewrite ltW // (lt_trans large) ?ltr_nat.
Qed.
End FineGrids.
