(** The ticks of a fine grid, cut into the cells of CellBounds.v. The cut-off is constant in a cell,
    so a sum over its ticks lies between their number times the terms at its two ends. *)
From Tempsec Require Import Model Feasibility Wholes Expectation Order Candidates.
From Tempsec Require Import BinomialBounds Binomial CellBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Cells.
Variables (N J : nat) (rate : rational).
Hypotheses (N_gt0 : (0 < N)%N) (J_gt0 : (0 < J)%N) (rate_gt0 : 0 < rate).
Notation count := (cell_count rate J).

(** The number of ticks in a cell, and the first tick of each. *)
Definition width := N%:R / (rate * J%:R).
Definition edge (c : nat) := (whole (ceil (c%:R * width))).-1.

Let cells_gt0 : 0 < rate * J%:R. Proof. by rewrite mulr_gt0 ?ltr0n. Qed.
Lemma width_gt0 : 0 < width. Proof. by rewrite divr_gt0 // ltr0n. Qed.
Let start_ge0 c : 0 <= c%:R * width. Proof. by rewrite mulr_ge0 ?ler0n // ltW // width_gt0. Qed.

Lemma edge_le c l : (edge c <= l)%N = (c%:R * width <= l.+1%:R).
Proof.
rewrite /edge -subn1 leq_subLR add1n; have [k [-> high low]] := ceilP (start_ge0 c).
rewrite leqNgt leq_whole ?ler0n // ler_nat -leqNgt.
by case: leqP; rewrite -(ler_nat rational_numDomainType) !mulrSr => *; apply/esym/idP; lra.
Qed.

Lemma edge_bounds c : c%:R * width - 1 <= (edge c)%:R <= c%:R * width.
Proof.
rewrite ler_subl_addr -mulrSr -edge_le leqnn /=; case: (edge c) (edge_le c) => // l /(_ l).
by rewrite ltnn => /esym/negbT; rewrite -ltNge => /ltW.
Qed.

Lemma edge_rises c : (edge c <= edge c.+1)%N.
Proof.
by rewrite edge_le; have := edge_bounds c.+1; have := width_gt0; rewrite !mulrSr; lra.
Qed.

Lemma ticks_in_cell c : width - 1 <= (edge c.+1 - edge c)%:R <= width + 1.
Proof.
rewrite natrB ?edge_rises //.
by have := edge_bounds c.+1; have := edge_bounds c; rewrite mulrSr; lra.
Qed.

Lemma last_edge : (edge count <= N <= edge count.+1)%N.
Proof.
have /andP[low high] := whole_bounds (ltW cells_gt0).
rewrite -[X in (_ && (X <= _))%N](prednK N_gt0) ltnNge !edge_le prednK // -ltNge.
rewrite /cell_count of_natE !mulrA ler_pdivr_mulr // ltr_pdivl_mulr // !mulrSr.
by have := N_gt0; rewrite -(ltr0n rational_numDomainType); nra.
Qed.

Lemma sum_by_cells m (f : nat -> rational) :
  \sum_(0 <= l < edge m) f l = \sum_(0 <= c < m) \sum_(edge c <= l < edge c.+1) f l.
Proof.
elim: m => [|m IH]; first by rewrite !big_geq // edge_le mul0r ler01.
by rewrite big_nat_recr //= -IH -big_cat_nat ?edge_rises.
Qed.

Lemma cut_off_in_cell c l : (edge c <= l < edge c.+1)%N ->
  floor (rate * (l.+1%:R / N%:R)) = (c %/ J)%:R.
Proof.
rewrite ltnNge !edge_le -ltNge -(ler_pdivl_mulr _ _ width_gt0).
rewrite -(ltr_pdivr_mulr _ _ width_gt0) invf_div.
have /floorP[k [-> low high]] : 0 <= rate * (l.+1%:R / N%:R).
  by rewrite mulr_ge0 ?divr_ge0 ?ler0n ?ltW.
move=> /andP[after before]; have J_pos : 0 < J%:R :> rational by rewrite ltr0n.
congr _%:R; apply/eqP; rewrite eqn_leq leq_divRL // -[(c %/ J <= k)%N]ltnS ltn_divLR // -ltnS.
rewrite -!(ltr_nat rational_numDomainType) !natrM.
by move: low high; rewrite -(ler_pmul2r J_pos) -[_ < k.+1%:R](ltr_pmul2r J_pos); lra.
Qed.

(** * The offers *)

Lemma offered_in_ge0 c : 0 <= offered_in J c.
Proof. by rewrite /offered_in !of_natE divr_ge0 ?ler0n. Qed.

Lemma offered_in_le c : c.+2%:R <= width ->
  offered_in J c <= \sum_(edge c <= l < edge c.+1) offer_chance N rate l.
Proof.
move=> wide; have end_gt0 := mulr_gt0 (ltr0Sn _ c) width_gt0.
apply: le_trans (_ : \sum_(edge c <= l < edge c.+1) (c %/ J)%:R / (c.+1%:R * width) <= _).
  rewrite sumr_const_nat -[leRHS]mulr_natr -mulrA /offered_in !of_natE ler_wpmul2l ?ler0n //.
  rewrite ler_pdivl_mull // ler_pdivr_mulr ?ltr0Sn //; have /andP[+ _] := ticks_in_cell c.
  by move/(ler_wpmul2r (ler0n _ c.+2)); move: wide; rewrite [c.+2%:R]mulrSr; lra.
apply: ler_sum_nat => l /[dup] /cut_off_in_cell; rewrite /offer_chance => -> /andP[_].
by rewrite ltnNge edge_le -ltNge => /ltW ?; rewrite ler_wpmul2l ?ler0n // lef_pinv ?posrE ?ltr0Sn.
Qed.

Variable scale : rational.
Hypothesis scale_gt0 : 0 < scale.

Lemma offered_in_all_bounds : count.+1%:R <= width ->
  0 <= offered_in_all scale rate J <= \sum_(l < N) offer_chance N rate l.
Proof.
move=> wide; have rounded c := round_down_to_bounds scale_gt0 (offered_in_ge0 c).
rewrite /offered_in_all sum_overE sumr_ge0 => [/=|c _]; last by case/andP: (rounded c).
have /andP[inside _] := last_edge.
rewrite -(big_mkord xpredT) (big_cat_nat _ _ _ (leq0n _) inside) ler_paddr //.
  by apply: sumr_ge0 => l _; case/andP: (offer_chance_bounds N rate_gt0 l).
rewrite sum_by_cells -[X in iota _ X]subn0; apply: ler_sum_nat => c /andP[_ below].
by have /andP[_ /le_trans->] := rounded c; rewrite // offered_in_le // (le_trans _ wide) ?ler_nat.
Qed.

(** * The offers that are not among the K best *)

Variables n K : nat.
Hypothesis many : (K <= n)%N.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let start c := round_down_to (2 ^+ 10) (Num.min (of_nat c / (rate * of_nat J)) (1 - 2 ^- 10)).
Let short c := shortfall K (c %/ J) (start c).

Let start_bounds c : [/\ 0 <= start c, start c < 1 & start c <= c%:R / (rate * J%:R)].
Proof.
have : [&& 0 < 2 ^+ 10 :> rational, 0 <= 1 - 2 ^- 10 :> rational & 1 - 2 ^- 10 < 1 :> rational].
  by vm_compute.
rewrite /start !of_natE; move: (1 - 2 ^- 10 : rational) => last.
move: (2 ^+ 10 : rational) => sides /and3P[sides_gt0 last_ge0 last_lt1].
have /(round_down_to_bounds sides_gt0) : 0 <= Num.min (c%:R / (rate * J%:R)) last.
  by rewrite le_minr divr_ge0 ?ler0n // ltW.
by rewrite le_minr => /and3P[? ? /le_lt_trans->].
Qed.

Let short_ge0 c : 0 <= short c.
Proof. by case: (start_bounds c) => *; apply: shortfall_ge0. Qed.

(** By how much the K best items are expected to fall short of the cut-off. *)
Definition unused (l : nat) := \E_(ticks : Ticks)
  (whole (rate * (l.+1%:R / N%:R))%R - \sum_(j < n | j < K) (ticks j < l.+1))%N%:R.

Lemma unused_in_cell c l : (l < N)%N -> (edge c <= l < edge c.+1)%N ->
  unused l / l.+1%:R <= short c / (c%:R * width).
Proof.
move=> below /[dup] /cut_off_in_cell.
rewrite -wholeE ?mulr_ge0 ?invr_ge0 ?ler0n ?(ltW rate_gt0) //.
move=> /eqP; rewrite eqr_nat /unused edge_le => /eqP-> /andP[after _].
case: (posnP c) => [-> | c_gt0].
  rewrite mul0r invr0 mulr0 div0n; under eq_expectation do rewrite sub0n.
  by rewrite expectation_const ?mul0r ?draws_gt0 ?card_ord.
apply: ler_pmul; rewrite ?invr_ge0 ?ler0n //; first by apply: expectation_ge0 => ?; apply: ler0n.
  rewrite /short; move: (start c) (start_bounds c) => u [u_ge0 u_lt1 early]; rewrite shortfallE //.
  apply: (@count_le_binomial _ _ (fun x : 'I_N => x < l.+1)%N _ _ (fun i => (c %/ J - i)%:R)) => //.
  - by rewrite card_ord.
  - by rewrite u_ge0 ltW.
  move=> i; rewrite mulr_ge0_le0 ?subr_le0 ?ler_nat ?leq_sub2l // subr_ge0 chance_below //.
  by rewrite (le_trans early) // ler_pdivl_mulr ?ltr0n // mulrAC -mulrA.
by rewrite lef_pinv ?posrE ?ltr0Sn // mulr_gt0 ?width_gt0 ?ltr0n.
Qed.

Lemma unused_le_outsiders :
  \sum_(l < N) unused l / l.+1%:R <= outsiders scale rate J K * (1 + width^-1).
Proof.
have /andP[_ covered] := last_edge; have width_gt0 := width_gt0.
rewrite -(big_mkord xpredT (fun l => unused l / l.+1%:R)) (big_nat_widen _ _ _ _ _ covered).
rewrite big_mkcond sum_by_cells.
apply: le_trans (_ : \sum_(0 <= c < count.+1) short c / c%:R * (1 + width^-1) <= _).
  apply: ler_sum => c _; have most_ge0 := divr_ge0 (short_ge0 c) (start_ge0 c).
  apply: le_trans (_ : \sum_(edge c <= l < edge c.+1) short c / (c%:R * width) <= _).
    by apply: ler_sum_nat => l inside /=; case: ltnP => // below; apply: unused_in_cell.
  rewrite sumr_const_nat -[leLHS]mulr_natr; have /andP[_ few] := ticks_in_cell c.
  apply: le_trans (ler_wpmul2l most_ge0 few) _.
  by rewrite invfM mulrA -[leLHS]mulrA [_ * (width + 1)]mulrDr mulVf ?mulr1 ?gt_eqF.
rewrite -mulr_suml ler_wpmul2r ?addr_ge0 ?ler01 ?invr_ge0 ?(ltW width_gt0) //.
rewrite big_ltn // invr0 mulr0 add0r /outsiders sum_overE /index_iota subn1 ler_sum // => c _.
by rewrite /outsiders_in -/(start c) -/(short c) of_natE le_round_up_to // divr_ge0 ?ler0n.
Qed.

Lemma best_are_offered :
  \sum_(l < N) offer_chance N rate l - outsiders scale rate J K * (1 + width^-1)
  <= \E_(ticks : Ticks) (\sum_(j < n | j < K) candidate rate ticks j)%N%:R.
Proof.
apply: le_trans (ler_sub (lexx _) unused_le_outsiders) _.
rewrite mean_candidates // -sumrB ler_sum // => l _.
rewrite -mulrBl ler_wpmul2r ?invr_ge0 ?ler0n //.
rewrite -/(time l) -wholeE; last by rewrite ltW // mulr_gt0 // time_gt0.
rewrite ler_subl_addr -expectationD -[leLHS](@expectation_const [finType of Ticks]).
  apply: ler_expectation => ticks; rewrite -/(time l) -[(\sum_(j < n | _) _)%N]/(seen ticks l K).
  by rewrite /Num.min ltr_nat; case: ltnP => ?; rewrite -natrD ler_nat; lia.
by rewrite draws_gt0 ?card_ord.
Qed.
End Cells.
