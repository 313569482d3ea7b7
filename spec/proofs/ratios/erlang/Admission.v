(** Admission, tick by tick. A list of bits says at which ticks an item is offered. An item holds
    for [w] more ticks, so any [w + 1] ticks in a row can take B items. Taking each item that fits
    takes as many as any plan. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.

Notation bit := (nth false).

Section Admission.
Variables N w B : nat.
Implicit Types plan offers : seq bool.

Definition fits_from plan start := \sum_(i < w.+1) bit plan (start + i) <= B.
Definition taken plan offers := \sum_(l < N) (bit plan l && bit offers l).

Definition most_taken offers :=
  \max_(plan : N.-tuple bool | [forall start : 'I_N, fits_from plan start]) taken plan offers.

Lemma taken_le_most plan offers :
  (forall start, fits_from plan start) -> taken plan offers <= most_taken offers.
Proof.
move=> fits; pose cut := [tuple bit plan l | l < N].
have cutE l : bit cut l = (l < N) && bit plan l.
  case: ltnP => [below | above]; last by rewrite nth_default ?size_tuple.
  exact: (nth_mktuple _ _ (Ordinal below)).
apply: (bigmax_sup cut); last by apply: leq_sum => l _; rewrite cutE ltn_ord.
apply/forallP => start; apply: leq_trans (fits start).
by apply: leq_sum => i _; rewrite cutE; case: ltnP.
Qed.

Lemma most_takenP offers :
  exists2 plan, forall start, fits_from plan start & most_taken offers = taken plan offers.
Proof.
rewrite /most_taken; elim/big_ind: _ => [| a b ? ? | plan /forallP fits].
- by exists [::] => [start|]; rewrite /fits_from /taken big1 // => i _; rewrite nth_nil.
- by rewrite /maxn; case: ltnP.
exists plan => // start; case: (ltnP start N) => [below | above].
  exact: (fits (Ordinal below)).
by rewrite /fits_from big1 // => i _; rewrite nth_default // size_tuple; lia.
Qed.

(** [accepted l] counts the items accepted before tick [l]. *)
Lemma greedy_takes_most offers (accepted : nat -> nat) :
  (forall l, accepted l <= accepted l.+1) ->
  (forall l, bit offers l -> accepted l < accepted l.+1 \/ accepted (l - w) + B <= accepted l) ->
  most_taken offers <= accepted N.
Proof.
move=> grows greedy; have [plan fits ->] := most_takenP offers.
rewrite /taken -(big_mkord xpredT (fun l => (bit plan l && bit offers l : nat))).
elim/ltn_ind: N => -[|l] IH; first by rewrite big_geq.
have := IH l (ltnSn l); have := grows l; case offered : (bit offers l); last first.
  by rewrite big_nat_recr //= offered andbF; lia.
case: (greedy l offered) => [more | full]; first by rewrite big_nat_recr //=; lia.
move=> ? _; apply: leq_trans (leq_trans full _) => //.
rewrite (@big_cat_nat _ _ _ (l - w)) //= ?leq_add ?IH //; try lia.
apply: leq_trans (fits (l - w)); rewrite -{1}[l - w]add0n big_addn big_mkord.
rewrite (big_ord_widen w.+1 (fun i => (bit plan (i + _) && bit offers (i + _) : nat))); last lia.
by rewrite big_mkcond leq_sum // => i _; rewrite addnC; case: ifP; lia.
Qed.

Local Open Scope ring_scope.

Definition least_lost offers : rational := (\sum_(l < N) bit offers l)%:R - (most_taken offers)%:R.

Lemma least_lost_ge0 offers : 0 <= least_lost offers.
Proof.
rewrite subr_ge0 ler_nat; have [plan _ ->] := most_takenP offers.
by apply: leq_sum => l _; case: (bit plan l).
Qed.

Definition rises (f : seq bool -> rational) :=
  forall fewer more, subpred (bit fewer) (bit more) -> f fewer <= f more.

Lemma least_lost_rises : rises least_lost.
Proof.
move=> fewer more within; rewrite ler_subl_addr addrAC ler_subr_addr -!natrD ler_nat.
have [plan fits ->] := most_takenP more.
apply: leq_trans (leq_add (leqnn _) (taken_le_most fewer fits)).
by rewrite -!big_split leq_sum // => l _ /=; have := within l; lia.
Qed.
End Admission.
