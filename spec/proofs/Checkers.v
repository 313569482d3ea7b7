(** Translated from Python by `python -m spec.reference`. Do not edit. *)
From Tempsec Require Import Arithmetic Python Reference Engine.
Local Open Scope ring_scope.

(* tempsec_ref.proved.checkers.program.tie_order *)
Definition tie_order (request : Request)
    : rational * text :=
  (Request.tiebreak request, Request.id request).

(* tempsec_ref.proved.checkers.program.offers_in_tie_order *)
Definition offers_in_tie_order (requests : seq Request)
    : seq (seq Contract) :=
  collect (sorted_on tie_order requests) (fun request =>
    [:: Request.contracts request]).

(* tempsec_ref.proved.checkers.program.Program *)
Module Program.
Record t := make {
  values : seq rational;
  columns : seq (seq (rational * rational));
  limits : seq rational
}.
Definition fields' x := (values x, columns x, limits x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End Program.
Notation Program := Program.t.
Canonical Program_eqType := EqType Program (InjEqMixin Program.fields'_injective).

(* tempsec_ref.proved.checkers.program.counted_demand *)
Definition counted_demand (contract : Contract) (setting : Setting)
    : seq (text * rational) :=
  if Contract.duration contract == Setting.gamma setting then
    Contract.demand contract
  else
    let share := Contract.duration contract / Setting.gamma setting in
    collect (Contract.demand contract) (fun '(name, amount) =>
      [:: (name, if has_key (Setting.budgets setting) name then amount else amount * share)]).

(* tempsec_ref.proved.checkers.program.packing_program *)
Definition packing_program (offers : seq (seq Contract)) (limits : seq (text * rational)) (setting : Setting)
    : Program :=
  let names := sorted_on (fun x => x) (collect limits (fun '(name, _) =>
    [:: name])) in
  let choices := collect offers (fun offer =>
    if length_of offer > 1 then [:: offer] else [::]) in
  let row_of := dict (collect (numbered names) (fun '(row, name) =>
    [:: (name, row)])) in
  let choice_row_of := dict (collect (numbered choices) (fun '(place, offer) =>
    collect offer (fun contract =>
      [:: (contract, length_of names + place)]))) in
  let contracts := collect offers (fun offer =>
    collect offer (fun contract =>
      [:: contract])) in
  let columns := collect contracts (fun contract =>
    [:: collect (counted_demand contract setting) (fun '(name, amount) =>
      [:: (lookup row_of name, amount)]) ++ (if has_key choice_row_of contract then [:: (lookup choice_row_of contract, 1)] else [::])]) in
  let sizes := collect names (fun name =>
    [:: lookup limits name]) ++ collect choices (fun _ =>
    [:: 1]) in
  Program.make (collect contracts (fun contract =>
    [:: Contract.value contract])) columns sizes.

(* tempsec_ref.proved.checkers.lp.Certificate *)
Module Certificate.
Record t := make {
  solution : seq rational;
  prices : seq rational;
  ties : seq (seq (rational * rational))
}.
Definition fields' x := (solution x, prices x, ties x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End Certificate.
Notation Certificate := Certificate.t.
Canonical Certificate_eqType := EqType Certificate (InjEqMixin Certificate.fields'_injective).

(* tempsec_ref.proved.checkers.lp._find_misfit *)
Definition _find_misfit (program : Program) (certificate : Certificate)
    : seq (text * rational) :=
  let '(width, height) := (length_of (Program.columns program), length_of (Program.limits program)) in
  if length_of (Certificate.solution certificate) != width then
    [:: (text_of "the solution does not have one entry for each column ({} in all)", width)]
  else
    if (length_of (Certificate.prices certificate) != height) || (length_of (Certificate.ties certificate) != height) then
      [:: (text_of "the prices and tie terms do not have one entry for each row ({} in all)", height)]
    else
      for_each (numbered (Certificate.ties certificate)) tt (fun '(row, terms) 'tt continue =>
        let known := dict (collect terms (fun '(column, term) =>
          if (column >= 0) && (column < width) then [:: (column, term)] else [::])) in
        if length_of known != length_of terms then
          [:: (text_of "row {} has a tie term for an unknown or repeated column", row)]
        else
          continue tt)
      (fun 'tt =>
        [::]).

(* tempsec_ref.proved.checkers.lp._usage *)
Definition _usage (program : Program) (solution : seq rational)
    : seq (rational * rational) :=
  let used := ([::] : seq (rational * rational)) in
  for_each (numbered solution) used (fun '(column, share) used continue =>
    let used :=
      if share != 0 then
        for_each (element [::] (Program.columns program) column) used (fun '(row, amount) used continue =>
          let used := updated used row (lookup_or used row 0 + share * amount) in
          continue used)
        (fun used =>
          used)
      else
        used in
    continue used)
  (fun used =>
    used).

(* tempsec_ref.proved.checkers.lp._lowest_term *)
Definition _lowest_term (terms : seq (rational * rational))
    : rational :=
  let last_power := 0 in
  let total := (0 : rational) in
  for_each (sorted_on (fun x => x) terms) (last_power, total) (fun '(power, term) '(last_power, total) continue =>
    if (power != last_power) && (total != 0) then
      total
    else
      let '(last_power, total) := (power, total + term) in
      continue (last_power, total))
  (fun '(last_power, total) =>
    total).

(* tempsec_ref.proved.checkers.lp._find_row_flaw *)
Definition _find_row_flaw (program : Program) (certificate : Certificate)
    : seq (text * rational) :=
  let used := _usage program (Certificate.solution certificate) in
  for_each (numbered (Program.limits program)) tt (fun '(row, limit) 'tt continue =>
    let price := element 0 (Certificate.prices certificate) row in
    let sign := if price != 0 then price else _lowest_term (element [::] (Certificate.ties certificate) row) in
    if lookup_or used row 0 > limit then
      [:: (text_of "row {} is over its limit", row)]
    else
      if sign < 0 then
        [:: (text_of "row {} has a negative price", row)]
      else
        if (sign != 0) && (lookup_or used row 0 != limit) then
          [:: (text_of "row {} has a price but is not full", row)]
        else
          continue tt)
  (fun 'tt =>
    [::]).

(* tempsec_ref.proved.checkers.lp._gain *)
Definition _gain (program : Program) (certificate : Certificate) (column : rational)
    : rational :=
  let entries := element [::] (Program.columns program) column in
  let gain := element 0 (Program.values program) column - sum_over entries (fun '(row, amount) =>
    element 0 (Certificate.prices certificate) row * amount) in
  if gain != 0 then
    gain
  else
    let costs := collect entries (fun '(row, amount) =>
      collect (element [::] (Certificate.ties certificate) row) (fun '(power, term) =>
        [:: (power, - (term) * amount)])) in
    _lowest_term ([:: (column, 1)] ++ costs).

(* tempsec_ref.proved.checkers.lp._find_column_flaw *)
Definition _find_column_flaw (program : Program) (certificate : Certificate)
    : seq (text * rational) :=
  for_each (numbered (Certificate.solution certificate)) tt (fun '(column, share) 'tt continue =>
    let gain := _gain program certificate column in
    if (share < 0) || (share > 1) then
      [:: (text_of "column {} is outside [0, 1]", column)]
    else
      if (share != 1) && (gain > 0) then
        [:: (text_of "column {} is worth more than it costs but is not at 1", column)]
      else
        if (share != 0) && (gain < 0) then
          [:: (text_of "column {} costs more than it is worth but is not at 0", column)]
        else
          continue tt)
  (fun 'tt =>
    [::]).

(* tempsec_ref.proved.checkers.lp.find_flaws *)
Definition find_flaws (program : Program) (certificate : Certificate)
    : seq (text * rational) :=
  let misfit := _find_misfit program certificate in
  if length_of misfit != 0 then
    misfit
  else
    _find_row_flaw program certificate ++ _find_column_flaw program certificate.

(* tempsec_ref.proved.checkers.program.shares_by_contract *)
Definition shares_by_contract (offers : seq (seq Contract)) (solution : seq rational)
    : seq (Contract * rational) :=
  let contracts := collect offers (fun offer =>
    collect offer (fun contract =>
      [:: contract])) in
  dict (collect (numbered contracts) (fun '(column, contract) =>
    [:: (contract, element 0 solution column)])).

(* tempsec_ref.proved.checkers.optimum.round_down *)
Definition round_down (bound : rational) (offers : seq (seq Contract)) (step : rational)
    : rational :=
  let values := collect offers (fun offer =>
    collect offer (fun contract =>
      [:: Contract.value contract])) in
  if for_all values (fun value =>
    value == 0) then
    0
  else
    if (step > 0) && for_all values (fun value =>
      floor (value / step) * step == value) then
      floor (bound / step) * step
    else
      bound.

(* tempsec_ref.proved.checkers.optimum._unit_charge *)
Definition _unit_charge (contract : Contract) (resource : text) (prices : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (setting : Setting)
    : rational :=
  let from_start := amount_after prices resource (Contract.arrival contract) true in
  if has_key (Setting.budgets setting) resource then
    from_start
  else
    let end' := Contract.arrival contract + Contract.duration contract in
    from_start - amount_after prices resource end' (Setting.half_open setting).

(* tempsec_ref.proved.checkers.optimum._best_profit *)
Definition _best_profit (offer : seq Contract) (prices : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (setting : Setting)
    : rational :=
  let best := (0 : rational) in
  for_each offer best (fun contract best continue =>
    let profit := Contract.value contract - sum_over (Contract.demand contract) (fun '(resource, amount) =>
      amount * _unit_charge contract resource prices setting) in
    let best :=
      if profit > best then
        let best := profit in
        best
      else
        best in
    continue best)
  (fun best =>
    best).

(* tempsec_ref.proved.checkers.optimum.price_bound *)
Definition price_bound (offers : seq (seq Contract)) (setting : Setting) (quotes : seq (text * rational * rational))
    : rational :=
  let prices := empty_timetable in
  let rent := (0 : rational) in
  for_each quotes (prices, rent) (fun '(resource, instant, price) '(prices, rent) continue =>
    let '(prices, rent) :=
      if (price >= 0) && (has_key (Setting.capacities setting) resource || has_key (Setting.budgets setting) resource) then
        let prices := with_amount prices resource instant price in
        let rent := rent + price * Setting_limit setting resource in
        (prices, rent)
      else
        (prices, rent) in
    continue (prices, rent))
  (fun '(prices, rent) =>
    rent + sum_over offers (fun offer =>
      _best_profit offer prices setting)).

(* tempsec_ref.proved.checkers.optimum._first_that_fits *)
Definition _first_that_fits (offer : seq Contract) (scheduled : seq (Contract * rational)) (held : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (setting : Setting)
    : seq Contract :=
  for_each offer tt (fun contract 'tt continue =>
    if has_key scheduled contract && fits held contract setting then
      [:: contract]
    else
      continue tt)
  (fun 'tt =>
    [::]).

(* tempsec_ref.proved.checkers.optimum._value_that_fits *)
Definition _value_that_fits (offers : seq (seq Contract)) (setting : Setting) (schedule : seq Contract)
    : rational :=
  let scheduled := dict (collect (numbered schedule) (fun '(place, contract) =>
    [:: (contract, place)])) in
  let held := empty_timetable in
  let value := (0 : rational) in
  for_each offers (held, value) (fun offer '(held, value) continue =>
    for_each (_first_that_fits offer scheduled held setting) (held, value) (fun contract '(held, value) continue =>
      let held := with_contract held contract in
      let value := value + Contract.value contract in
      continue (held, value))
    (fun '(held, value) =>
      continue (held, value)))
  (fun '(held, value) =>
    value).

(* tempsec_ref.proved.checkers.optimum.supported_range *)
Definition supported_range (offers : seq (seq Contract)) (setting : Setting) (schedule : seq Contract) (quotes : seq (text * rational * rational)) (step : rational)
    : rational * rational :=
  let upper := round_down (price_bound offers setting quotes) offers step in
  (_value_that_fits offers setting schedule, upper).
