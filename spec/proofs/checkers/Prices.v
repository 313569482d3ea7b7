(** Weak duality. The charges of a feasible schedule add up to no more than the price of all the
    capacity, and what is left of each value is at most its item's best profit. *)
From Tempsec Require Import CheckerModel Constructs Feasibility Tally Loads.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Prices.
Variable setting : Setting.
Implicit Type quotes : seq (text * rational * rational).

Definition counts (quote : text * rational * rational) :=
  (0 <= quote.2) && (quote.1.1 \in map fst (limits setting)).
Definition rent quotes := \sum_(quote <- quotes) quote.2 * Setting_limit setting quote.1.1.
Definition charge quotes c :=
  \sum_(quote <- quotes | is_held setting quote.1.1 quote.1.2 c) quote.2 * use quote.1.1 c.

Lemma price_boundE offers quotes : exists2 prices, notes prices (filter counts quotes) &
  price_bound offers setting quotes =
  rent (filter counts quotes) + \sum_(offer <- offers) _best_profit offer prices setting.
Proof.
rewrite /price_bound -[filter _ _]cat0s; have := empty_notes_nothing.
have -> : (empty_timetable, 0) = (empty_timetable, rent [::]) by rewrite /rent big_nil.
elim: quotes empty_timetable ([::] : seq (text * rational * rational)) =>
  [|[[resource instant] price] rest IH] prices earlier noted /=.
  by exists prices; rewrite cats0 ?sum_overE.
rewrite /has_key -mem_cat -map_cat -[_ && _]/(counts (resource, instant, price)).
case: ifP => [/andP[ge0 _] | _]; last exact: IH.
have := IH _ _ (with_amount_notes resource instant ge0 noted).
by rewrite cat_rcons -cats1 {1}/rent big_cat big_seq1.
Qed.

Variables (quotes : seq (text * rational * rational)) (prices : Timetable).
Hypothesis noted : notes prices quotes.

Lemma unit_chargeE c resource : has_duration c ->
  _unit_charge c resource prices setting =
  \sum_(quote <- quotes | (quote.1.1 == resource) && is_held setting resource quote.1.2 c) quote.2.
Proof.
rewrite /has_duration /_unit_charge !(amount_afterE _ _ _ noted) /is_held /has_key => lasts.
case: (resource \in _); first by apply: eq_bigl => quote; rewrite andbT.
rewrite big_mkcond [X in _ - X]big_mkcond [RHS]big_mkcond -sumrB.
apply: eq_bigr => -[[name instant] price] _ /=; case: eqP => _; last exact: subr0.
case: Setting.half_open; case: (leP (Contract.arrival c) instant);
  by case: (ltgtP instant (Contract.arrival c + Contract.duration c)) => /=; lra.
Qed.

Lemma best_profit_is_best offer : all has_duration offer ->
  let best := _best_profit offer prices setting in
  0 <= best /\ {in offer, forall c, Contract.value c - charge quotes c <= best}.
Proof.
rewrite /_best_profit /=; elim: offer (0 : rational) => //= c rest IH start /andP[lasts /IH {}IH].
rewrite sum_overE; set charged := \sum_(_ <- _) _; have -> : charged = charge quotes c.
  rewrite /charge; under [RHS]eq_bigr do rewrite mulr_sumr.
  rewrite (exchange_big_dep predT) //; apply: eq_bigr => -[resource amount] _ /=.
  rewrite unit_chargeE // mulr_sumr; apply: eq_big => [quote | quote _]; last exact: mulrC.
  by rewrite andbC [resource == _]eq_sym; case: eqP => [-> | _]; rewrite ?andbF.
set next := if _ then _ else _; have [] := IH next; move: (for_each _ _ _ _) => best grows covers.
have [low high] : start <= next /\ Contract.value c - charge quotes c <= next.
  by rewrite /next; case: ltP => [/ltW|]; rewrite lexx.
split=> [|other]; first exact: (le_trans low grows).
by rewrite inE => /predU1P[-> | /covers->]; first exact: (le_trans high grows).
Qed.
End Prices.

Section Schedules.
Variables (setting : Setting) (offers : seq (seq Contract)) (schedule : seq Contract).
Hypothesis offered : {subset schedule <= flatten offers}.

Lemma prices_bound_every_schedule quotes : all has_duration (flatten offers) ->
  {in offers, forall offer, count (mem offer) schedule <= 1}%N -> feasible setting schedule ->
  total_value schedule <= price_bound offers setting quotes.
Proof.
move=> /allP lasts once fits; have [prices noted ->] := price_boundE setting offers quotes.
have := filter_all (counts setting) quotes; move: (filter _ _) noted => {}quotes noted /allP valid.
have best offer : offer \in offers -> _ := fun listed => best_profit_is_best setting noted
  (introT allP (fun c inside => lasts c (introT flattenP (ex_intro2 _ _ offer listed inside)))).
rewrite -[total_value _](subrK (\sum_(c <- schedule) charge setting quotes c)) addrC -sumrB.
apply: ler_add.
  rewrite (exchange_big_dep predT) //= /rent !big_seq;
    apply: ler_sum => quote /valid /andP[? known].
  by rewrite -mulr_sumr ler_wpmul2l //; apply/fits/limit_is_listed.
apply: (@le_trans _ _
  (\sum_(c <- schedule) \sum_(offer <- offers | c \in offer) _best_profit offer prices setting)).
  rewrite !big_seq; apply: ler_sum => c /offered /flattenP[offer listed inside].
  rewrite (big_rem _ listed) inside /= ler_paddr ?(best _ listed).2 // big_seq_cond sumr_ge0 //.
  by move=> other /andP[/mem_rem /best[]].
rewrite (exchange_big_dep predT) //= !big_seq; apply: ler_sum => offer listed.
rewrite big_const_seq; move: (once _ listed) (best _ listed).1.
by case: count => [|[|]] //= _ _; rewrite addr0.
Qed.

Lemma rounding_keeps_a_bound bound step :
  total_value schedule <= bound -> total_value schedule <= round_down bound offers step.
Proof.
rewrite /round_down /for_all; set values := collect _ _.
have listed c : c \in schedule -> Contract.value c \in values.
  case/offered/flattenP=> offer ? ?; apply/flatten_mapP; exists offer => //.
  by apply/flatten_mapP; exists c; rewrite ?mem_head.
case: allP => [zero _ | _]; first by rewrite /total_value big1_seq // => c /listed /zero /eqP.
case: andP => // -[step_gt0 /allP whole];
  rewrite -!ler_pdivr_mulr // -(ler_pmul2r (_ : 0 < step^-1));
  last by rewrite invr_gt0.
suff <- : floor (total_value schedule / step) =
  total_value schedule / step by apply: floor_is_greatest.
rewrite /total_value mulr_suml big_seq; apply: (big_ind (fun x => floor x = x)) => [|x y <- <-|c].
- exact: floor_0.
- exact: floor_of_sum.
by move=> /listed /whole /eqP {2}<-; rewrite mulfK // lt0r_neq0.
Qed.
End Schedules.
