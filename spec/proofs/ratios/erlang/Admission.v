(** Admission, tick by tick. A list of bits says at which ticks an item is offered, or at which a
    plan takes it. [holds i l] says that an item of tick [i] still holds at tick [l]. Taking each
    item that fits takes as many as any plan. *)
From Tempsec Require Import Model Wholes.
From Tempsec Require Export TossModel.
Set Implicit Arguments.
Unset Strict Implicit.

(** An item that holds over some ticks would also hold over a part of them. *)
Definition is_nested N (holds : rel nat) :=
  forall i j k l, i <= j <= k -> k <= l < N -> holds i l -> holds j k.

Lemma count_window N start length : \sum_(l < N) (start <= l < start + length) <= length.
Proof.
suff -> : \sum_(l < N) (start <= l < start + length) = minn N (start + length) - start by lia.
by elim: N => [|m IH]; rewrite ?big_ord0 ?big_ord_recr /= ?IH; lia.
Qed.

Section Admission.
Variables (N : nat) (holds : rel nat) (B : nat).
Implicit Types plan offers : seq bool.

Definition held plan l := \sum_(i < l | holds i l) bit plan i.
Definition fits plan := forall l, l < N -> bit plan l -> held plan l < B.
Definition taken plan offers := \sum_(l < N) (bit plan l && bit offers l).

Definition most_taken offers :=
  \max_(plan : N.-tuple bool | [forall l : 'I_N, bit plan l ==> (held plan l < B)])
    taken plan offers.

Lemma taken_le_most plan offers : fits plan -> taken plan offers <= most_taken offers.
Proof.
move=> room; pose cut := [tuple bit plan l | l < N].
have cutE l : l < N -> bit cut l = bit plan l.
  by move=> below; apply: (nth_mktuple _ _ (Ordinal below)).
apply: (bigmax_sup cut); last by apply: leq_sum => l _; rewrite cutE.
apply/forallP => l; rewrite cutE //; apply/implyP => /(room _ (ltn_ord l)); apply: leq_ltn_trans.
by apply: leq_sum => i _; rewrite cutE // (ltn_trans (ltn_ord i)).
Qed.

Lemma most_takenP offers : exists2 plan, fits plan & most_taken offers = taken plan offers.
Proof.
rewrite /most_taken; elim/big_ind: _ => [| a b ? ? | plan /forallP room].
- by exists [::] => [l|]; rewrite ?nth_nil // /taken big1 // => i _; rewrite nth_nil.
- by rewrite /maxn; case: ltnP.
by exists plan => // l below; apply/implyP/(room (Ordinal below)).
Qed.

Lemma overlapping_ticks_fit plan (P : pred nat) : fits plan ->
  (forall i l, i < l < N -> P i -> P l -> holds i l) -> \sum_(l < N | P l) bit plan l <= B.
Proof.
move=> room overlap; rewrite big_mkcond; elim: {-2}N (leqnn N) => [|l IH] below.
  by rewrite big_ord0.
rewrite big_ord_recr /=; case: ifP => [Pl | _]; last by rewrite addn0 IH 1?ltnW.
case planned : (bit plan l); last by rewrite addn0 IH 1?ltnW.
rewrite addn1 (leq_ltn_trans _ (room l below planned)) // /held [leqRHS]big_mkcond.
by apply: leq_sum => i _; case: ifP => // Pi; rewrite overlap ?ltn_ord.
Qed.

Lemma greedy_takes_most offers (accepted : nat -> nat) : is_nested N holds ->
  (forall l, l < N -> bit offers l -> 0 < accepted l \/ B <= \sum_(i < l | holds i l) accepted i) ->
  most_taken offers <= \sum_(l < N) accepted l.
Proof.
move=> nested greedy; have [plan room ->] := most_takenP offers; rewrite /taken.
elim/ltn_ind: {-2}N (leqnn N) => -[|l] IH below; first by rewrite big_ord0.
have so_far := IH l (ltnSn l) (ltnW below); rewrite !big_ord_recr /=.
case: andP => [[/(room l below) few /(greedy l below)[some | full]] | _]; try exact: leq_add.
have [|from holding least] := @ex_minnP (fun i => (i == l) || holds i l).
  by exists l; rewrite eqxx.
have from_le : from <= l by rewrite least ?eqxx.
have split (f : nat -> nat) :
    \sum_(i < l) f i = \sum_(i < l | holds i l) f i + \sum_(i < from) f i.
  rewrite (bigID (fun i : 'I_l => holds i l)) (big_ord_widen _ f from_le) /=; congr (_ + _).
  apply: eq_bigl => i; rewrite ltnNge; congr negb; apply/idP/idP => [yes | later].
    by rewrite least ?yes ?orbT.
  by case/orP: holding => [|/nested->]; have := ltn_ord i; lia.
rewrite (split (fun i => bit plan i && bit offers i)) (split accepted).
rewrite addn1 -addSn.
apply/(leq_trans _ (leq_addr _ _))/leq_add; last by rewrite IH // (leq_trans from_le) 1?ltnW.
apply/(leq_trans _ full)/(leq_ltn_trans _ few)/leq_sum => i _.
by case: (bit plan i) (leq_b1 (bit offers i)).
Qed.

Local Open Scope ring_scope.

Definition least_lost offers : rational := (\sum_(l < N) bit offers l)%:R - (most_taken offers)%:R.

Lemma least_lost_le_unplanned plan offers : fits plan ->
  least_lost offers <= \sum_(l < N) (bit offers l)%:R * (~~ bit plan l)%:R.
Proof.
move/(taken_le_most offers) => planned; under eq_bigr do rewrite -natrM.
rewrite -natr_sum ler_subl_addr -natrD ler_nat (leq_trans _ (leq_add (leqnn _) planned)) //.
by rewrite -big_split leq_sum // => l _ /=; case: (bit offers l); case: (bit plan l).
Qed.

Lemma least_lost_ge0 offers : 0 <= least_lost offers.
Proof.
rewrite subr_ge0 ler_nat; have [plan _ ->] := most_takenP offers.
by apply: leq_sum => l _; case: (bit plan l).
Qed.

Lemma most_taken_rises : rises (fun offers => (most_taken offers)%:R).
Proof.
move=> fewer more within; rewrite ler_nat; have [plan room ->] := most_takenP fewer.
by apply/(leq_trans _ (taken_le_most more room))/leq_sum => l _; have := within l; lia.
Qed.

Lemma least_lost_rises : rises least_lost.
Proof.
move=> fewer more within; rewrite ler_subl_addr addrAC ler_subr_addr -!natrD ler_nat.
have [plan room ->] := most_takenP more.
apply: leq_trans (leq_add (leqnn _) (taken_le_most fewer room)).
by rewrite -!big_split leq_sum // => l _ /=; have := within l; lia.
Qed.
End Admission.

(** * From numbered items to ticks *)

Section Marks.
Variables (n N : nat) (holds : rel nat) (ticks : {ffun 'I_n -> 'I_N}) (chosen : pred 'I_n).

Definition is_marked (tick : nat) := [exists j, (ticks j == tick :> nat) && chosen j].
Definition marks := mkseq is_marked N.
Definition holders (l : nat) := \sum_(i | (ticks i < l) && holds (ticks i) l) chosen i.

Lemma marksP l : l < N -> reflect (exists2 j, ticks j = l :> nat & chosen j) (bit marks l).
Proof. by move=> below; rewrite nth_mkseq //; apply: (iffP exists_inP) => -[j /eqP]; exists j. Qed.

Hypothesis distinct : injective ticks.

Lemma marksE j : bit marks (ticks j) = chosen j.
Proof. by apply/(marksP (ltn_ord _))/idP => [[i /val_inj/distinct->] | ] //; exists j. Qed.

Lemma sum_marks (P : pred nat) : \sum_(l < N | P l) bit marks l = \sum_(j | P (ticks j)) chosen j.
Proof.
rewrite [RHS](partition_big ticks (fun l => P l)) //=; apply: eq_bigr => l Pl.
case: (marksP (ltn_ord l)) => [[j /val_inj at_l yes] | none].
  by rewrite (big_pred1 j) ?yes // => i; rewrite /= -(inj_eq distinct) at_l andb_idl // => /eqP->.
rewrite big1 // => j /andP[_ /eqP at_l]; case yes : (chosen j) => //.
by case: none; exists j; rewrite ?at_l.
Qed.

Lemma held_marks l : l <= N -> held holds marks l = holders l.
Proof.
move=> below; rewrite /held (big_ord_widen_cond _ (holds^~ l) (fun i => bit marks i : nat) below).
by rewrite (sum_marks (fun i => holds i l && (i < l))); apply: eq_bigl => j; apply: andbC.
Qed.

Lemma taken_marks offers : taken N marks offers = \sum_j (chosen j && bit offers (ticks j)).
Proof.
transitivity (\sum_(l < N | bit offers l) bit marks l).
  by rewrite big_mkcond; apply: eq_bigr => l _; case: (bit offers l); rewrite ?andbT ?andbF.
rewrite (sum_marks (bit offers)) big_mkcond; apply: eq_bigr => j _.
by case: (bit offers _); rewrite ?andbT ?andbF.
Qed.

Lemma marks_fit B : (forall j, chosen j -> holders (ticks j) < B) -> fits N holds B marks.
Proof. by move=> room l below /(marksP below)[j <- /room]; rewrite held_marks // ltnW. Qed.
End Marks.

(** * Holding in time *)

Local Open Scope ring_scope.

Definition holds_under (T : rational -> rational) gamma (N i l : nat) :=
  T (l.+1%:R / N%:R) <= T (i.+1%:R / N%:R) + gamma.

Lemma uniform_holding gamma N i l : 0 <= gamma -> (0 < N)%N ->
  holds_under id gamma N i l = (l <= i + whole (gamma * N%:R))%N.
Proof.
move=> gamma_ge0 N_gt0; have span_ge0 := mulr_ge0 gamma_ge0 (ler0n _ N).
rewrite /holds_under ler_pdivr_mulr ?ltr0n // mulrDl divfK ?pnatr_eq0 -?lt0n //.
have := whole_bounds span_ge0; rewrite !mulrSr.
by case: leqP; rewrite -(ler_nat rational_numDomainType) ?mulrSr natrD => *; apply/idP; lra.
Qed.

Lemma holding_is_nested T F gamma N : is_quantile T F -> is_nested N (holds_under T gamma N).
Proof.
move=> quantiles i j k l ordered inside.
have later (a b : nat) : (a <= b < N)%N -> T (a.+1%:R / N%:R) <= T (b.+1%:R / N%:R).
  case/andP=> sooner below; have N_gt0 : 0 < N%:R :> rational by rewrite ltr0n; lia.
  apply: (quantile_rises quantiles); first by rewrite divr_gt0 ?ltr0Sn.
    by rewrite ler_pmul2r ?invr_gt0 ?ler_nat.
  by rewrite ler_pdivr_mulr ?mul1r ?ler_nat.
move=> /(le_trans (later _ _ inside))/le_trans; apply; rewrite ler_add2r later //; lia.
Qed.
