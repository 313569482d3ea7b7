(** Translated from Python by `python -m spec.reference`. Do not edit. *)
From Tempsec Require Import Arithmetic Python.
Local Open Scope ring_scope.

(* tempsec_ref.proved.contracts.Contract *)
Module Contract.
Record t := make {
  id : text;
  value : rational;
  arrival : rational;
  duration : rational;
  tiebreak : rational;
  demand : seq (text * rational);
  option : option rational
}.
Definition fields' x := (id x, value x, arrival x, duration x, tiebreak x, demand x, option x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End Contract.
Notation Contract := Contract.t.
Canonical Contract_eqType := EqType Contract (InjEqMixin Contract.fields'_injective).

(* tempsec_ref.proved.contracts.Setting *)
Module Setting.
Record t := make {
  gamma : rational;
  capacities : seq (text * rational);
  budgets : seq (text * rational);
  half_open : bool;
  elapsed : rational -> rational
}.
End Setting.
Notation Setting := Setting.t.

Definition SLOTS : text := text_of "slots".

(* tempsec_ref.proved.reference.ranking.best_first *)
Definition best_first (items : seq Contract) (is_better : Contract -> Contract -> bool)
    : seq Contract :=
  let compare := fun (first : Contract) (second : Contract) =>
    if is_better first second then - (1) else 1 in
  sorted_by compare items.

(* tempsec_ref.proved.reference.ranking.wins_tie *)
Definition wins_tie (first : Contract) (second : Contract)
    : bool :=
  let '(ours, theirs) := (Contract.tiebreak first, Contract.tiebreak second) in
  (ours < theirs) || (ours == theirs) && (Contract.id first < Contract.id second).

(* tempsec_ref.proved.reference.ranking.is_more_valuable *)
Definition is_more_valuable (first : Contract) (second : Contract)
    : bool :=
  (Contract.value first > Contract.value second) || (Contract.value first == Contract.value second) && wins_tie first second.

(* tempsec_ref.proved.reference.identical.leading *)
Definition leading (ranked : seq Contract) (count : rational)
    : seq Contract :=
  collect (numbered ranked) (fun '(place, item) =>
    if place < count then [:: item] else [::]).

(* tempsec_ref.proved.contracts.Setting.covers *)
Definition Setting_covers (self : Setting) (end' : rational) (instant : rational)
    : bool :=
  if Setting.half_open self then instant < end' else instant <= end'.

(* tempsec_ref.proved.feasibility.holds *)
Definition holds (contract : Contract) (resource : text) (instant : rational) (setting : Setting)
    : bool :=
  (Contract.arrival contract <= instant) && (has_key (Setting.budgets setting) resource || Setting_covers setting (Contract.arrival contract + Contract.duration contract) instant).

(* tempsec_ref.proved.feasibility.load *)
Definition load (schedule : seq Contract) (resource : text) (instant : rational) (setting : Setting)
    : rational :=
  sum_over schedule (fun contract =>
    sum_over (Contract.demand contract) (fun '(name, amount) =>
      if (name == resource) && holds contract resource instant setting then amount else 0)).

(* tempsec_ref.proved.feasibility.is_feasible *)
Definition is_feasible (schedule : seq Contract) (setting : Setting)
    : bool :=
  for_all schedule (fun start =>
    for_all (Setting.capacities setting ++ Setting.budgets setting) (fun '(resource, limit) =>
      load schedule resource (Contract.arrival start) setting <= limit)).

(* tempsec_ref.proved.reference.state.State *)
Module State.
Record t := make {
  tentative : seq Contract;
  schedule : seq Contract
}.
Definition fields' x := (tentative x, schedule x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End State.
Notation State := State.t.
Canonical State_eqType := EqType State (InjEqMixin State.fields'_injective).

(* tempsec_ref.proved.reference.identical.scale_identical *)
Definition scale_identical (arrivals : seq Contract) (setting : Setting)
    : seq _ :=
  let '(capacity, gamma) := (lookup (Setting.capacities setting) SLOTS, Setting.gamma setting) in
  let seen := ([::] : seq Contract) in
  let schedule := ([::] : seq Contract) in
  for_each arrivals (seen, schedule) (fun item '(seen, schedule) continue =>
    let now := Setting.elapsed setting (Contract.arrival item) in
    let seen := best_first (seen ++ [:: item]) is_more_valuable in
    let best := leading seen (floor (now * capacity / gamma)) in
    let schedule :=
      if item \in best then
        let schedule :=
          if is_feasible (schedule ++ [:: item]) setting then
            let schedule := schedule ++ [:: item] in
            schedule
          else
            schedule in
        schedule
      else
        schedule in
    State.make best schedule ::
    continue (seen, schedule))
  (fun '(seen, schedule) =>
    [::]).

(* tempsec_ref.proved.reference.ranking.is_denser *)
Definition is_denser (first : Contract) (second : Contract)
    : bool :=
  let '(ours, theirs) := (Contract.value first * Contract.duration second, Contract.value second * Contract.duration first) in
  (ours > theirs) || (ours == theirs) && wins_tie first second.

(* tempsec_ref.proved.reference.lengths.greedy_round_up *)
Definition greedy_round_up (items : seq Contract) (budget : rational)
    : seq Contract :=
  let prefix := ([::] : seq Contract) in
  let length := (0 : rational) in
  for_each (best_first items is_denser) (prefix, length) (fun item '(prefix, length) continue =>
    if length >= budget then
      prefix
    else
      let '(prefix, length) := (prefix ++ [:: item], length + Contract.duration item) in
      continue (prefix, length))
  (fun '(prefix, length) =>
    prefix).

(* tempsec_ref.proved.reference.lengths.scale_lengths *)
Definition scale_lengths (arrivals : seq Contract) (setting : Setting) (alpha : rational)
    : seq _ :=
  let capacity := lookup (Setting.capacities setting) SLOTS in
  let seen := ([::] : seq Contract) in
  let schedule := ([::] : seq Contract) in
  for_each arrivals (seen, schedule) (fun item '(seen, schedule) continue =>
    let now := Setting.elapsed setting (Contract.arrival item) in
    let seen := best_first (seen ++ [:: item]) is_denser in
    let best := greedy_round_up seen (alpha * now * capacity) in
    let schedule :=
      if item \in best then
        let schedule :=
          if is_feasible (schedule ++ [:: item]) setting then
            let schedule := schedule ++ [:: item] in
            schedule
          else
            schedule in
        schedule
      else
        schedule in
    State.make best schedule ::
    continue (seen, schedule))
  (fun '(seen, schedule) =>
    [::]).

(* tempsec_ref.proved.contracts.Request *)
Module Request.
Record t := make {
  id : text;
  arrival : rational;
  tiebreak : rational;
  coin : rational;
  contracts : seq Contract
}.
Definition fields' x := (id x, arrival x, tiebreak x, coin x, contracts x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End Request.
Notation Request := Request.t.
Canonical Request_eqType := EqType Request (InjEqMixin Request.fields'_injective).

(* tempsec_ref.proved.reference.packing.scaled_limits *)
Definition scaled_limits (setting : Setting) (now : rational) (epsilon : rational)
    : seq (text * rational) :=
  let '(scale, gamma) := (now * (1 - epsilon), Setting.gamma setting) in
  let capacities := dict (collect (Setting.capacities setting) (fun '(name, size) =>
    [:: (name, scale * size / gamma)])) in
  let budgets := dict (collect (Setting.budgets setting) (fun '(name, size) =>
    [:: (name, scale * size)])) in
  dict (capacities ++ budgets).

(* tempsec_ref.proved.reference.packing.round_randomly *)
Definition round_randomly (item : Request) (solution : seq (Contract * rational))
    : seq Contract :=
  let total := (0 : rational) in
  for_each (Request.contracts item) total (fun contract total continue =>
    let total := total + lookup solution contract in
    if Request.coin item < total then
      [:: contract]
    else
      continue total)
  (fun total =>
    [::]).

(* tempsec_ref.proved.reference.packing.scale_packing *)
Definition scale_packing (arrivals : seq Request) (setting : Setting) (epsilon : rational) (solve : seq Request -> seq (text * rational) -> seq (Contract * rational))
    : seq _ :=
  let seen := ([::] : seq Request) in
  let schedule := ([::] : seq Contract) in
  for_each arrivals (seen, schedule) (fun item '(seen, schedule) continue =>
    let '(now, seen) := (Setting.elapsed setting (Request.arrival item), seen ++ [:: item]) in
    let solution := solve seen (scaled_limits setting now epsilon) in
    let rounded := round_randomly item solution in
    let schedule :=
      if is_feasible (schedule ++ rounded) setting then
        let schedule := schedule ++ rounded in
        schedule
      else
        schedule in
    State.make rounded schedule ::
    continue (seen, schedule))
  (fun '(seen, schedule) =>
    [::]).

(* tempsec_ref.proved.contracts.Setting.turns *)
Definition Setting_turns (self : Setting)
    : rational :=
  if Setting.half_open self then floor (1 / Setting.gamma self) + 1 else - (floor (- (1) / Setting.gamma self)).
