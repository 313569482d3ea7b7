(** What a best plan takes with one slot, if the ticks have offers independently. It may take the
    first offer and go on once the slot is free, so its mean from a tick on is bounded by its means
    from later ticks. *)
From Tempsec Require Import Model Wholes Admission Tosses Candidates CellBounds Cells.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section OneSlot.
Variables (N w : nat) (holds : rel nat) (chance : nat -> rational).
Hypothesis holdsE : forall i l, holds i l = (l <= i + w)%N.
Hypothesis unit : are_chances chance.

Definition most_from (l : nat) offers := most_taken N holds 1 (among N (leq l) offers).
Definition mean_from l := mixed chance N (fun offers => (most_from l offers)%:R).

Lemma most_from_falls k l s t : (forall i, (l <= i)%N -> bit s i -> (k <= i)%N && bit t i) ->
  (most_from l s)%:R <= (most_from k t)%:R :> rational.
Proof.
by move=> within; apply: most_taken_rises => i; rewrite !bit_among => /and3P[-> /within].
Qed.

Lemma first_offer_can_be_taken l offers : (l < N)%N -> bit offers l ->
  (most_from (l + w).+1 offers < most_from l offers)%N.
Proof.
move=> below offered; rewrite /most_from.
have [rest room ->] := most_takenP N holds 1 (among N (leq (l + w).+1) offers).
pose plan := mkseq (fun i => (i == l) || (l + w < i)%N && bit rest i) N.
apply: leq_trans (taken_le_most (plan := plan) _ _).
  rewrite /taken (bigD1 (Ordinal below)) // [leqRHS](bigD1 (Ordinal below)) //= !bit_among.
  rewrite nth_mkseq // eqxx offered below leqnn -addSn leq_add //; first lia.
  by apply: leq_sum => i _; rewrite !bit_among nth_mkseq //; lia.
move=> k inside; rewrite nth_mkseq // => planned; rewrite ltnS leqn0 sum_nat_eq0.
apply/forall_inP => i holding; have sooner := ltn_ord i; rewrite nth_mkseq ?(ltn_trans sooner) //.
have := room k inside; rewrite /held (bigD1 i) //=; rewrite holdsE in holding.
by move: (\sum_(_ < _ | _) _)%N => others; lia.
Qed.

Lemma mean_from_ge0 l : 0 <= mean_from l.
Proof. by rewrite -(mixed_const chance N 0) ler_mixed // => s _; apply: ler0n. Qed.

Lemma mean_from_falls k l : (k <= l)%N -> mean_from l <= mean_from k.
Proof.
by move=> sooner; apply: ler_mixed => // s _; apply: most_from_falls => i /(leq_trans sooner)->.
Qed.

Lemma mean_from_start : mean_from 0 <= mixed chance N (fun s => (most_taken N holds 1 s)%:R).
Proof.
by apply: ler_mixed => // s _; apply: most_taken_rises => i; rewrite bit_among => /and3P[].
Qed.

Lemma mean_from_tick l : (l < N)%N ->
  chance l * (1 + mean_from (l + w).+1 - mean_from l.+1) <= mean_from l - mean_from l.+1.
Proof.
move=> below; rewrite -[1](mixed_const chance N) -mixedD -!mixedB -mixed_independent //.
  apply: ler_mixed => // s _; case: (boolP (bit s l)) => [offered | _].
    by rewrite mul1r ler_add2r -mulrS ler_nat first_offer_can_be_taken.
  by rewrite mul0r subr_ge0 most_from_falls // => i /ltnW->.
move=> s t same; suff later k : (l < k)%N -> most_from k s = most_from k t.
  by rewrite !later // ltnS leq_addr.
move=> after; congr most_taken; apply: eq_mkseq => i.
by case: leqP => //= ?; apply: same; lia.
Qed.

Lemma mean_from_stretch a b free x next far : (a <= b <= N)%N ->
  (forall l, (l < b)%N -> (l + w < free)%N) -> 0 <= x <= \sum_(a <= l < b) chance l ->
  next <= mean_from b -> far <= mean_from free -> (next + x * (1 + far)) / (1 + x) <= mean_from a.
Proof.
move=> /andP[ordered inside] freed /andP[x_ge0 x_le] next_le far_le.
have : (\sum_(a <= l < b) chance l) * (1 + far - mean_from a) <= mean_from a - mean_from b.
  rewrite -[leRHS]opprB -(telescope_sumr _ ordered) -sumrN mulr_suml.
  apply: ler_sum_nat => l /andP[after before]; rewrite opprB.
  apply: le_trans (mean_from_tick (leq_trans before inside)).
  have /andP[? _] := unit l; rewrite ler_wpmul2l // ler_sub ?mean_from_falls ?leqW // ler_add2l.
  by rewrite (le_trans far_le) ?mean_from_falls ?freed.
rewrite ler_pdivr_mulr; last lra.
by have := mean_from_falls ordered; case: (lerP (1 + far) (mean_from a)); nra.
Qed.
End OneSlot.

Lemma taken_from_le_best_plan N J gamma scale (rate := 1 / gamma) :
  (0 < N)%N -> (0 < J)%N -> 0 < gamma -> 0 < scale -> are_chances (offer_chance N rate) ->
  (cell_count rate J).+1%:R <= width N J rate ->
  (taken_from scale J 0 (cell_count rate J))`_0
  <= mixed (offer_chance N rate) N (fun s => (most_taken N (holds_under id gamma N) 1 s)%:R).
Proof.
move=> N_gt0 J_gt0 gamma_gt0 scale_gt0 unit wide; have rate_gt0 : 0 < rate by rewrite divr_gt0.
have holdsE i l := uniform_holding i l (ltW gamma_gt0) N_gt0.
apply: le_trans (mean_from_start _ _ unit).
set mean := mean_from _ _ _; pose edge := edge N J rate.
suff below left c i : (c + left = cell_count rate J)%N ->
    0 <= (taken_from scale J c left)`_i <= mean (edge (c + i)%N).
  by have /andP[_ /le_trans->] := below _ 0%N 0%N erefl; rewrite // mean_from_falls.
elim: left c i => [|left IH] c i; first by rewrite nth_nil lexx mean_from_ge0.
rewrite -addSnnS => /[dup] total /IH {}IH; case: i => [|i] /=; last by rewrite -addSnnS.
have [/andP[next_ge0 next_le] /andP[far_ge0 far_le]] := (IH 0%N, IH J).
have x_ge0 := offered_in_ge0 J c; set exact := _ / _.
have /(round_down_to_bounds scale_gt0)/andP[-> /le_trans] : 0 <= exact by apply: divr_ge0; nra.
apply; rewrite !addn0 in next_le *; apply: (mean_from_stretch holdsE unit _ _ _ next_le far_le).
- have /andP[inside _] := last_edge N_gt0 J_gt0 rate_gt0.
  rewrite edge_rises // (leq_trans _ inside) // -total.
  by apply: (homo_leq leqnn leq_trans (edge_rises N_gt0 J_gt0 rate_gt0)); apply: leq_addr.
- move=> l; rewrite !ltnNge !edge_le // -!ltNge -addSn !natrD.
  have : J%:R * width N J rate = gamma * N%:R.
    by rewrite /width /rate; field; rewrite pnatr_eq0 -lt0n J_gt0 gt_eqF.
  by have := whole_bounds (mulr_ge0 (ltW gamma_gt0) (ler0n _ N)); lra.
by rewrite x_ge0 offered_in_le // (le_trans _ wide) // ler_nat -total ltnS leq_addr.
Qed.
