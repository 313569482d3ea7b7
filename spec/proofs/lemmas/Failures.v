(** The offers that find every slot held, in one outcome. A run that accepts all other offers takes
    as many as a best plan, so it fails hardly more often than that plan loses. [accepted l] counts
    the items accepted at tick l, which can be several. *)
From Tempsec Require Import Model Admission Tosses.
Set Implicit Arguments.
Unset Strict Implicit.

Section Failures.
Variables (N w B : nat) (holds : rel nat) (offers : seq bool) (accepted : nat -> nat).
Hypothesis holdsE : forall i l, holds i l = (l <= i + w).
Hypothesis windows : forall start, \sum_(l < N) (start <= l <= start + w) * accepted l <= B.
Hypothesis were_offered : forall l, 0 < accepted l -> bit offers l.

Definition is_full l := B <= \sum_(i < N) (i < l <= i + w) * accepted i.
Definition between start length l := start <= l < start + length.
Definition failures P := \sum_(l < N) [&& P (l : nat), bit offers l & is_full l].
Definition shared := \sum_(l < N) (accepted l).-1.

Lemma accepted_is_not_full l : l < N -> 0 < accepted l -> ~~ is_full l.
Proof.
move=> below some; rewrite -ltnNge (leq_trans _ (windows (l - w))) //.
rewrite !(bigD1 (Ordinal below) (P := xpredT)) //= -addSn leq_add //; first nia.
by apply: leq_sum => i _; rewrite leq_mul //; lia.
Qed.

Lemma sum_among P : \sum_(l < N) bit (among N P offers) l = \sum_(l < N) (P l && bit offers l).
Proof. by apply: eq_bigr => l _; rewrite bit_among ltn_ord. Qed.

(** Count as accepted the offers that do not fail, and the items that hold at the start. *)
Lemma failures_in_block start length (block := between start length) :
  failures block + most_taken N holds B (among N block offers)
  <= \sum_(l < N) bit (among N block offers) l + (B + shared).
Proof.
pose counted l := (l < start <= l + w) * accepted l
                  + block l * ((bit offers l && ~~ is_full l) + (accepted l).-1).
have : most_taken N holds B (among N block offers) <= \sum_(l < N) counted l.
  apply: greedy_takes_most => [i j k l | l below]; first by rewrite !holdsE; lia.
  rewrite bit_among => /and3P[_ inside offered]; case: (boolP (is_full l)) => [full | free].
    right; apply: leq_trans full _.
    rewrite (big_ord_widen_cond _ (holds^~ l) counted (ltnW below)) [leqRHS]big_mkcond.
    apply: leq_sum => i _; rewrite holdsE andbC; case: ifP => // holding.
    have := @were_offered i; have := accepted_is_not_full (ltn_ord i); move: inside.
    by rewrite /counted /block /between; case: (ltnP i start); nia.
  by left; rewrite /counted inside offered free; lia.
move/(leq_add (leqnn (failures block)))/leq_trans; apply.
apply: leq_trans (leq_add (leqnn _) (leq_add (windows (start - w)) (leqnn _))).
rewrite sum_among -!big_split leq_sum // => l _ /=; rewrite /counted.
have : (l < start <= l + w) * accepted l <= (start - w <= l <= start - w + w) * accepted l.
  by rewrite leq_mul //; lia.
by case: (block l); lia.
Qed.

Local Open Scope ring_scope.

Lemma failures_le_least_lost start length (block := between start length) :
  (failures block)%:R <= least_lost N holds B (among N block offers) + B%:R + shared%:R.
Proof.
have := failures_in_block start length.
by rewrite /= -(ler_nat rational_numDomainType) /least_lost -/block !natrD; lra.
Qed.

(** The w + 1 ticks that end with the last failure have all failures, and B accepted items. *)
Lemma failures_in_short_block start length : (length <= w.+1)%N ->
  (failures (between start length))%:R
  <= least_lost N holds B (among N (between (start - w) (w + length)) offers) + shared%:R.
Proof.
move=> short; pose fails (l : 'I_N) := [&& between start length l, bit offers l & is_full l].
rewrite /failures -/(\sum_l fails l)%N; case: (pickP fails) => [some failed | none]; last first.
  by rewrite big1 => [|l _]; rewrite ?none // ler_paddr ?least_lost_ge0 ?ler0n.
case: (arg_maxnP val failed) => last /and3P[inside _ full] /= latest.
pose window l := (last - w <= l <= last)%N.
apply: le_trans (ler_add (least_lost_rises N holds B (fewer := among N window offers) _) (lexx _)).
  rewrite /least_lost addrAC ler_subr_addr -!natrD ler_nat.
  have [plan room ->] := most_takenP N holds B (among N window offers).
  have : (taken N plan (among N window offers) <= B)%N.
    apply: leq_trans (overlapping_ticks_fit (P := window) room _) => [|i l].
      by rewrite [leqRHS]big_mkcond leq_sum // => l _; rewrite bit_among; case: ifP; lia.
    by rewrite holdsE /window; lia.
  move=> /leq_trans/(_ full)/(leq_add (leqnn (\sum_l fails l)))/leq_trans; apply.
  rewrite sum_among -!big_split leq_sum // => l _ /=; have := latest l; have := @were_offered l.
  have := accepted_is_not_full (ltn_ord l); move: inside; rewrite /fails /window /between.
  by case: (boolP (l < last <= l + w)%N); lia.
by move=> l; move: inside; rewrite !bit_among /window /between; lia.
Qed.
End Failures.
