(** Translated from Python by `python -m spec.reference`. Do not edit. *)
From Tempsec Require Import Arithmetic Python Reference.
Local Open Scope ring_scope.

(* tempsec_ref.proved.contracts.uniform *)
Definition uniform (instant : rational)
    : rational :=
  instant.

(* tempsec_ref.proved.engine.tally.Block *)
Module Block.
Record t := make {
  entries : seq (rational * rational * rational * text * rational);
  roughs : seq rational;
  sums : seq rational;
  factor : rational
}.
Definition fields' x := (entries x, roughs x, sums x, factor x).
Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.
End Block.
Notation Block := Block.t.
Canonical Block_eqType := EqType Block (InjEqMixin Block.fields'_injective).

(* tempsec_ref.proved.engine.tally.empty_tally *)
Definition empty_tally 
    : (seq (rational * rational * rational * text * rational)) * (seq Block) * rational :=
  ([::], [::], 1).

(* tempsec_ref.proved.engine.timetable.empty_timetable *)
Definition empty_timetable 
    : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)) :=
  [::].

(* tempsec_ref.proved.engine.slots.no_history *)
Definition no_history 
    : ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) :=
  (empty_tally, empty_timetable).

Definition STEPS_IN_A_UNIT : rational := decimal [:: 1; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0].

(* tempsec_ref.proved.engine.tally.highest_first *)
Definition highest_first (number : rational) (tiebreak : rational) (name : text)
    : rational * rational * rational * text :=
  let '(top, bottom) := (- (numerator number) * STEPS_IN_A_UNIT, denominator number) in
  let steps := floor (top / bottom) in
  if steps * bottom == top then
    (2 * steps, 0, tiebreak, name)
  else
    (2 * steps + 1, - (number), tiebreak, name).

(* tempsec_ref.proved.engine.tally._entry *)
Definition _entry (key : rational * rational * rational * text) (weight : rational)
    : rational * rational * rational * text * rational :=
  let '(rough, exact, tiebreak, name) := key in
  (rough, exact, tiebreak, name, weight).

(* tempsec_ref.proved.arithmetic.quotient *)
Definition quotient (top : rational) (bottom : rational)
    : rational :=
  let whole := floor (top / bottom) in
  if whole * bottom == top then whole else top / bottom.

(* tempsec_ref.proved.engine.tally.weight_before *)
Definition weight_before (tally : (seq (rational * rational * rational * text * rational)) * (seq Block) * rational) (key : rational * rational * rational * text)
    : rational :=
  let '(recent, blocks, scale) := tally in
  let '(limit, rough) := (_entry key 0, fst (fst (fst key))) in
  let total := (0 : rational) in
  for_each recent total (fun entry total continue =>
    let total :=
      if tuple_lt entry limit then
        let total := total + snd entry in
        total
      else
        total in
    continue total)
  (fun total =>
    for_each blocks total (fun block total continue =>
      let place := bisect_left (Block.roughs block) rough in
      let place :=
        if (place != length_of (Block.roughs block)) && (element 0 (Block.roughs block) place == rough) then
          let place := bisect_left (Block.entries block) limit in
          place
        else
          place in
      let total := total + element 0 (Block.sums block) place * Block.factor block in
      continue total)
    (fun total =>
      quotient total scale)).

(* tempsec_ref.proved.engine.timetable.amount_after *)
Definition amount_after (table : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (resource : text) (instant : rational) (inclusive : bool)
    : rational :=
  let limit := highest_first instant (if inclusive then 1 else 0) (text_of "") in
  weight_before (lookup_or table resource (empty_tally)) limit.

(* tempsec_ref.proved.contracts.Setting.limit *)
Definition Setting_limit (self : Setting) (resource : text)
    : rational :=
  if has_key (Setting.budgets self) resource then lookup (Setting.budgets self) resource else lookup (Setting.capacities self) resource.

(* tempsec_ref.proved.engine.admission.find_overload *)
Definition find_overload (held : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (contract : Contract) (setting : Setting)
    : seq (text * rational) :=
  for_each (Contract.demand contract) tt (fun '(resource, amount) 'tt continue =>
    let since := if has_key (Setting.budgets setting) resource then 0 else Contract.arrival contract in
    let load := amount_after held resource since (~~ (Setting.half_open setting)) + amount in
    if load > Setting_limit setting resource then
      [:: (resource, load)]
    else
      continue tt)
  (fun 'tt =>
    [::]).

(* tempsec_ref.proved.engine.admission.fits *)
Definition fits (held : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (contract : Contract) (setting : Setting)
    : bool :=
  length_of (find_overload held contract setting) == 0.

(* tempsec_ref.proved.engine.tally._multiplied *)
Definition _multiplied (entries : seq (rational * rational * rational * text * rational)) (factor : rational)
    : seq (rational * rational * rational * text * rational) :=
  if factor == 1 then
    entries
  else
    collect entries (fun '(rough, exact, tiebreak, name, weight) =>
      [:: (rough, exact, tiebreak, name, weight * factor)]).

Definition GROWTH : rational := 3.

(* tempsec_ref.proved.engine.tally._merged *)
Definition _merged (entries : seq (rational * rational * rational * text * rational)) (blocks : seq Block)
    : seq Block :=
  let kept := ([::] : seq Block) in
  for_each blocks (entries, kept) (fun block '(entries, kept) continue =>
    let '(entries, kept) :=
      if length_of (Block.entries block) < GROWTH * length_of entries then
        let entries := _multiplied (Block.entries block) (Block.factor block) ++ entries in
        (entries, kept)
      else
        let kept := kept ++ [:: block] in
        (entries, kept) in
    continue (entries, kept))
  (fun '(entries, kept) =>
    let entries := sorted_on (fun x => x) entries in
    let sums := running_sums 0 (collect entries (fun entry =>
      [:: snd entry])) in
    [:: Block.make entries (collect entries (fun entry =>
      [:: fst (fst (fst (fst entry)))])) sums 1] ++ kept).

Definition MOST_RECENT : rational := 16.

(* tempsec_ref.proved.engine.tally.with_entry *)
Definition with_entry (tally : (seq (rational * rational * rational * text * rational)) * (seq Block) * rational) (key : rational * rational * rational * text) (weight : rational)
    : (seq (rational * rational * rational * text * rational)) * (seq Block) * rational :=
  let '(recent, blocks, scale) := tally in
  let scaled := quotient (numerator weight * scale) (denominator weight) in
  let factor := denominator scaled in
  let '(recent, blocks, scale) :=
    if factor != 1 then
      let '(recent, scale) := (_multiplied recent factor, scale * factor) in
      let blocks := collect blocks (fun old =>
        [:: Block.make (Block.entries old) (Block.roughs old) (Block.sums old) (Block.factor old * factor)]) in
      (recent, blocks, scale)
    else
      (recent, blocks, scale) in
  let recent := recent ++ [:: _entry key (numerator scaled)] in
  if length_of recent < MOST_RECENT then
    (recent, blocks, scale)
  else
    ([::], _merged recent blocks, scale).

(* tempsec_ref.proved.engine.timetable.with_amount *)
Definition with_amount (table : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (resource : text) (instant : rational) (amount : rational)
    : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)) :=
  let tally := with_entry (lookup_or table resource (empty_tally)) (highest_first instant 0 (text_of "")) amount in
  updated table resource tally.

(* tempsec_ref.proved.engine.admission.with_contract *)
Definition with_contract (held : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (contract : Contract)
    : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)) :=
  let end' := Contract.arrival contract + Contract.duration contract in
  for_each (Contract.demand contract) held (fun '(resource, amount) held continue =>
    let held := with_amount held resource end' amount in
    continue held)
  (fun held =>
    held).

(* tempsec_ref.proved.engine.slots._decide *)
Definition _decide (history : ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) (item : Contract) (setting : Setting) (merit : rational) (weight : rational) (cutoff : rational)
    : (((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) * (bool * bool * rational * rational) :=
  let '(seen, held) := history in
  let key := highest_first merit (Contract.tiebreak item) (Contract.id item) in
  let ahead := weight_before seen key in
  let tentative := ahead < cutoff in
  let accepted := tentative && fits held item setting in
  let held :=
    if accepted then
      let held := with_contract held item in
      held
    else
      held in
  ((with_entry seen key weight, held), (tentative, accepted, ahead, cutoff)).

(* tempsec_ref.proved.engine.slots.decide_identical *)
Definition decide_identical (history : ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) (item : Contract) (setting : Setting)
    : (((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) * (bool * bool * rational * rational) :=
  let '(now, capacity, gamma) := (Setting.elapsed setting (Contract.arrival item), lookup (Setting.capacities setting) SLOTS, Setting.gamma setting) in
  let cutoff := floor (numerator now * capacity * denominator gamma / (denominator now * numerator gamma)) in
  _decide history item setting (Contract.value item) 1 cutoff.

(* tempsec_ref.proved.engine.slots.decide_lengths *)
Definition decide_lengths (history : ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) (item : Contract) (setting : Setting) (alpha : rational)
    : (((seq (rational * rational * rational * text * rational)) * (seq Block) * rational) * (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational)))) * (bool * bool * rational * rational) :=
  let '(now, capacity) := (Setting.elapsed setting (Contract.arrival item), lookup (Setting.capacities setting) SLOTS) in
  let '(value, duration) := (Contract.value item, Contract.duration item) in
  let cutoff := quotient (numerator alpha * numerator now * capacity) (denominator alpha * denominator now) in
  let density := quotient (numerator value * denominator duration) (denominator value * numerator duration) in
  _decide history item setting density duration cutoff.

(* tempsec_ref.proved.engine.packing.decide_packing *)
Definition decide_packing (held : seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) (item : Request) (setting : Setting) (solution : seq (Contract * rational))
    : (seq (text * ((seq (rational * rational * rational * text * rational)) * (seq Block) * rational))) * (seq Contract) * bool :=
  let tentative := round_randomly item solution in
  for_each tentative tt (fun contract 'tt continue =>
    if fits held contract setting then
      (with_contract held contract, tentative, true)
    else
      continue tt)
  (fun 'tt =>
    (held, tentative, false)).
