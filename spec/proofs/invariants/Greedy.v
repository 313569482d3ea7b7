(** GreedyRoundUp. Its monotonicities follow from who is in it, and the rest by induction. *)
From Tempsec Require Import Model Ranking Prefixes.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma mem_greedy items budget c : rankable items ->
  (c \in greedy_round_up items budget) =
  (c \in items) && (\sum_(other <- items | is_denser other c) Contract.duration other < budget).
Proof. by move=> ok; rewrite greedy_round_upE (mem_fill _ _ is_denser_is_ranking) // => a /ltW. Qed.

Lemma larger_budget_keeps_every_item items smaller larger : rankable items -> smaller <= larger ->
  {subset greedy_round_up items smaller <= greedy_round_up items larger}.
Proof. by move=> ok ordered c; rewrite !mem_greedy // => /andP[-> /lt_le_trans ->]. Qed.

Lemma smaller_set_keeps_every_item items (kept : pred Contract) budget : rankable items ->
  {subset filter kept (greedy_round_up items budget) <= greedy_round_up (filter kept items) budget}.
Proof.
move=> ok c; have /andP[distinct durations] := ok.
have ok' : rankable (filter kept items).
  rewrite /rankable (subseq_uniq (map_subseq _ (filter_subseq _ _))) // all_filter.
  by apply: sub_all durations => a /= ->; rewrite implybT.
rewrite mem_filter !mem_greedy // mem_filter => /and3P[-> ->] /=; apply: le_lt_trans.
rewrite big_filter_cond big_mkcondl !(big_seq_cond (is_denser^~ c)).
by apply: ler_sum => a /andP[/(allP durations)/ltW ? _]; case: ifP.
Qed.

Lemma greedy_is_the_minimal_prefix items budget :
  let taken := greedy_round_up items budget in
  exists rest, [/\ best_first items is_denser = taken ++ rest,
    rest = [::] \/ budget <= total_duration taken
    & forall k, (k < size taken)%N -> total_duration (take k taken) < budget].
Proof.
rewrite /= greedy_round_upE /total_duration.
elim: best_first budget => [|c others IH] room /=; first by exists [::]; split=> //; left.
case: ltP => room0; last by exists (c :: others); rewrite big_nil; split=> //; right.
have [rest [split_up reached minimal]] := IH (room - Contract.duration c).
exists rest; split; first by rewrite /= -split_up.
  by rewrite big_cons -ler_subl_addl.
by case=> [|k /minimal] /=; rewrite ?big_nil // big_cons ltr_subr_addl.
Qed.

Lemma greedy_overshoots_by_less_than_gamma gamma items budget :
  0 < gamma -> 0 <= budget -> all (fun c => Contract.duration c <= gamma) items ->
  total_duration (greedy_round_up items budget) < budget + gamma.
Proof.
move=> gamma_gt0 budget_ge0; have : 0 < budget + gamma by lra.
rewrite greedy_round_upE -(perm_all _ (perm_best_first items is_denser)) /total_duration.
elim: best_first budget {budget_ge0} => [|c rest IH] room /=; first by rewrite big_nil.
case: (ltP 0 room) => [room0 _ /andP[short /IH] | _ ? _]; last by rewrite big_nil.
by move=> /(_ (room - Contract.duration c)); rewrite big_cons; lra.
Qed.

Section Knapsack.
Variables (x : Contract -> rational) (shares : forall c, 0 <= x c <= 1).
Let is_item c := has_duration c && (0 <= Contract.value c).

(** Room beyond [room] is worth at most the highest density, [price], for each unit. *)
Lemma fill_beats_shares items room extra price :
  pairwise is_denser items -> all is_item items -> all (fun c => density c <= price) items ->
  0 <= extra -> 0 <= price -> \sum_(c <- items) x c * Contract.duration c <= room + extra ->
  \sum_(c <- items) x c * Contract.value c <=
  total_value (fill Contract.duration room items) + price * extra.
Proof.
have valueE c : has_duration c -> Contract.value c = density c * Contract.duration c.
  by move=> /lt0r_neq0 ?; rewrite divfK.
rewrite /total_value; elim: items room extra price => [|c rest IH] room extra price.
  by rewrite !big_nil => *; nra.
move=> ordered items_ok dear extra_ge0 price_ge0 fits; rewrite [fill _ _ _]/=.
case: ltP => room0; last first.
  rewrite big_nil add0r.
  rewrite (@le_trans _ _ (price * \sum_(a <- c :: rest) x a * Contract.duration a)) //;
    last by nra.
  rewrite mulr_sumr !big_seq; apply: ler_sum => a a_in; have /andP[Da _] := allP items_ok a a_in.
  rewrite valueE // mulrCA ler_wpmul2r ?(allP dear) // mulr_ge0 ?(ltW Da) //.
  by case/andP: (shares a).
move: ordered items_ok dear fits; rewrite !big_cons /=.
move=> /andP[/allP leads ordered] /andP[/andP[Dc value_ge0] items_ok] /andP[dear _] fits.
have density_ge0 : 0 <= density c by rewrite divr_ge0 // ltW.
have cheaper : all (fun a => density a <= density c) rest.
  by apply/allP => a a_in; apply: is_denser_by_density (leads a a_in);
    case/andP: (allP items_ok a a_in).
have := IH (room - Contract.duration c) (extra + (1 - x c) * Contract.duration c) _
  ordered items_ok cheaper.
have slack : 0 <= (1 - x c) * Contract.duration c.
  by move: Dc (shares c); rewrite /has_duration; nra.
by rewrite (valueE c Dc); nra.
Qed.

Lemma greedy_beats_the_fractional_knapsack items budget :
  rankable items -> all (fun c => 0 <= Contract.value c) items ->
  \sum_(c <- items) x c * Contract.duration c <= budget ->
  \sum_(c <- items) x c * Contract.value c <= total_value (greedy_round_up items budget).
Proof.
move=> ok values; have same := perm_best_first items is_denser.
rewrite greedy_round_upE -!(perm_big _ same) /= -[X in _ <= X -> _]addr0 => fits.
pose price := \sum_(c <- best_first items is_denser) `|density c|.
rewrite -[leRHS]addr0 -[X in _ + X](mulr0 price); apply: fill_beats_shares => //.
- exact: best_first_is_sorted is_denser_is_ranking _ ok.
- by rewrite (perm_all _ same) all_predI values andbT; case/andP: ok.
- apply/allP => c c_in; rewrite /price (big_rem c) //=.
  by rewrite ler_paddr ?ler_norm ?sumr_ge0.
- exact: sumr_ge0.
Qed.
End Knapsack.
