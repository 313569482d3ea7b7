(** The three loops have one shape: an arrival proposes some contracts, which are added if the
    schedule stays feasible. All later proofs see the loops only through [proceeds]. *)
From Tempsec Require Import Model Feasibility.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition add_if_feasible setting schedule proposed :=
  if is_feasible (schedule ++ proposed) setting then schedule ++ proposed else schedule.

(** [tentative] and [proposed] are given the earlier arrivals and the new one. *)
Definition proceeds Arrival setting (run : seq Arrival -> seq State) tentative proposed :=
  run [::] = [::] /\
  forall earlier item, run (rcons earlier item) =
    rcons (run earlier) (State.make (tentative earlier item)
      (add_if_feasible setting (schedule_of (run earlier)) (proposed earlier item))).

Lemma schedule_of_rcons run state : schedule_of (rcons run state) = State.schedule state.
Proof. by rewrite /schedule_of map_rcons last_rcons. Qed.

Lemma loop_proceeds Arrival setting (see : seq Arrival -> Arrival -> seq Arrival)
    (tentative proposed : seq Arrival -> Arrival -> seq Contract) body :
  (forall item seen schedule continue, body item (seen, schedule) continue =
    let schedule := add_if_feasible setting schedule (proposed (see seen item) item) in
    State.make (tentative (see seen item) item) schedule :: continue (see seen item, schedule)) ->
  proceeds setting (fun arrivals => for_each arrivals ([::], [::]) body (fun '(_, _) => [::]))
    (fun earlier item => tentative (foldl see [::] (rcons earlier item)) item)
    (fun earlier item => proposed (foldl see [::] (rcons earlier item)) item).
Proof.
move=> bodyE; split=> // earlier item; rewrite /schedule_of.
move: ([::] : seq Arrival) ([::] : seq Contract) => seen schedule.
by elim: earlier seen schedule => [|a rest IH] seen schedule /=; rewrite !bodyE //= IH.
Qed.

Definition ranked better := foldl (fun seen item => best_first (seen ++ [:: item]) better) [::].
Definition pace setting item :=
  Setting.elapsed setting (Contract.arrival item) * lookup (Setting.capacities setting) SLOTS.
Definition if_among (tentative : seq Contract) item :=
  if item \in tentative then [:: item] else [::].

Definition most_valuable setting earlier item :=
  leading (ranked is_more_valuable (rcons earlier item))
          (floor (pace setting item / Setting.gamma setting)).
Definition densest setting alpha earlier item :=
  greedy_round_up (ranked is_denser (rcons earlier item)) (alpha * pace setting item).
Definition rounded setting epsilon solve earlier item :=
  round_randomly item (solve (rcons earlier item)
    (scaled_limits setting (Setting.elapsed setting (Request.arrival item)) epsilon)).

Lemma add_if_among setting schedule tentative item :
  add_if_feasible setting schedule (if_among tentative item) =
  if item \in tentative then add_if_feasible setting schedule [:: item] else schedule.
Proof. by rewrite /if_among /add_if_feasible; case: (_ \in _); rewrite // cats0 if_same. Qed.

Lemma scale_identical_proceeds setting :
  proceeds setting (scale_identical^~ setting) (most_valuable setting)
    (fun earlier item => if_among (most_valuable setting earlier item) item).
Proof.
pose best seen item := leading seen (floor (pace setting item / Setting.gamma setting)).
apply: (@loop_proceeds _ _ _ best (fun seen item => if_among (best seen item) item)) => *.
by rewrite add_if_among.
Qed.

Lemma scale_lengths_proceeds setting alpha :
  proceeds setting (fun arrivals => scale_lengths arrivals setting alpha) (densest setting alpha)
    (fun earlier item => if_among (densest setting alpha earlier item) item).
Proof.
pose best seen item := greedy_round_up seen (alpha * pace setting item).
apply: (@loop_proceeds _ _ _ best (fun seen item => if_among (best seen item) item)) => *.
by rewrite add_if_among /best /pace mulrA.
Qed.

Lemma scale_packing_proceeds setting epsilon solve :
  proceeds setting (fun arrivals => scale_packing arrivals setting epsilon solve)
    (rounded setting epsilon solve) (rounded setting epsilon solve).
Proof.
pose pick seen := rounded setting epsilon (fun=> solve seen) [::].
have seenE (arrivals : seq Request) : foldl (fun seen item => seen ++ [:: item]) [::] arrivals =
  arrivals.
  by elim/last_ind: arrivals => // earlier item IH; rewrite foldl_rcons IH cats1.
split=> // earlier item; rewrite /scale_packing; set body := (X in for_each _ _ X).
have [//|_ ->] := @loop_proceeds _ setting (fun seen item => seen ++ [:: item]) pick pick body.
by rewrite seenE.
Qed.

Lemma round_randomly_subset item solution :
  {subset round_randomly item solution <= Request.contracts item}.
Proof.
rewrite /round_randomly; elim: Request.contracts (0 : rational) => //= c rest IH total a.
by case: ifP => _; rewrite !inE; [move-> | move/IH->; rewrite orbT].
Qed.

Lemma coin_picks_by_the_running_sum item solution first c rest :
  let x := lookup solution in let below := \sum_(other <- first) x other in
  Request.contracts item = first ++ c :: rest -> all (fun other => 0 <= x other) first ->
  below <= Request.coin item < below + x c -> round_randomly item solution = [:: c].
Proof.
rewrite /round_randomly /= => -> shares; set total := (X in for_each _ X).
rewrite -[\sum_(_ <- _) _]add0r -[X in X + \sum_(_ <- _) _]/total; clearbody total.
elim: first total shares => [|a first IH] total /=; first by rewrite big_nil addr0 => _ /andP[_ ->].
rewrite big_cons addrA => /andP[_ shares] between; rewrite IH // ifF //.
suff : 0 <= \sum_(other <- first) lookup solution other by lra.
by rewrite big_seq sumr_ge0 // => other /(allP shares).
Qed.

Section AnyRun.
Variables (Arrival : Type) (setting : Setting) (run : seq Arrival -> seq State).
Variables tentative proposed : seq Arrival -> Arrival -> seq Contract.
Hypothesis steps : proceeds setting run tentative proposed.

Lemma run_is_online : is_online run.
Proof.
move=> earlier later; have [start step] := steps.
have sizeE arrivals : size (run arrivals) = size arrivals.
  by elim/last_ind: arrivals => [|? ? IH]; rewrite ?start // step !size_rcons IH.
elim/last_ind: later => [|later item IH]; first by rewrite cats0 -sizeE take_size.
by rewrite -rcons_cat step -cats1 takel_cat // sizeE size_cat leq_addr.
Qed.

Lemma schedule_is_feasible arrivals : is_feasible (schedule_of (run arrivals)) setting.
Proof.
have [start step] := steps; elim/last_ind: arrivals => [|earlier item IH]; first by rewrite start.
by rewrite step schedule_of_rcons /= /add_if_feasible; case: ifP.
Qed.

Lemma run_is_feasible (is_arrival : pred Arrival) arrivals :
  (forall earlier item, is_arrival item -> all no_negative_demand (proposed earlier item)) ->
  no_negative_limit setting -> all is_arrival arrivals ->
    feasible setting (schedule_of (run arrivals)).
Proof.
move=> demands limits_ge0 ok; apply/is_feasible_iff_feasible/schedule_is_feasible => //.
have [start step] := steps; elim/last_ind: arrivals ok => [|earlier item IH];
  first by rewrite start.
rewrite all_rcons step schedule_of_rcons /= /add_if_feasible => /andP[item_ok /IH so_far].
by case: ifP => // _; rewrite all_cat so_far demands.
Qed.
End AnyRun.

Lemma algorithms_are_online setting alpha epsilon solve :
  [/\ is_online (scale_identical^~ setting),
    is_online (fun arrivals => scale_packing arrivals setting epsilon solve)
    & is_online (fun arrivals => scale_lengths arrivals setting alpha)].
Proof.
split; apply: run_is_online; first exact: scale_identical_proceeds.
  exact: scale_packing_proceeds.
exact: scale_lengths_proceeds.
Qed.

Lemma if_among_all (P : pred Contract) tentative item : P item -> all P (if_among tentative item).
Proof. by rewrite /if_among; case: ifP => //= _ ->. Qed.

Lemma scale_identical_is_feasible setting arrivals :
  no_negative_limit setting -> all no_negative_demand arrivals ->
  feasible setting (schedule_of (scale_identical arrivals setting)).
Proof. by apply: (run_is_feasible (scale_identical_proceeds _)) => *; apply: if_among_all. Qed.

Lemma scale_lengths_is_feasible setting alpha arrivals :
  no_negative_limit setting -> all no_negative_demand arrivals ->
  feasible setting (schedule_of (scale_lengths arrivals setting alpha)).
Proof. by apply: (run_is_feasible (scale_lengths_proceeds _ _)) => *; apply: if_among_all. Qed.

Lemma scale_packing_is_feasible setting epsilon solve arrivals :
  no_negative_limit setting ->
  all (fun item => all no_negative_demand (Request.contracts item)) arrivals ->
  feasible setting (schedule_of (scale_packing arrivals setting epsilon solve)).
Proof.
apply: (run_is_feasible (scale_packing_proceeds _ _ _)) => earlier item /allP ok.
by apply/allP => c /round_randomly_subset/ok.
Qed.
