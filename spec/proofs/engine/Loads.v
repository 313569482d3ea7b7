(** The timetable gives each resource's load at the newest arrival, and no earlier load changes. *)
From Tempsec Require Import EngineModel Constructs Feasibility Tally.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition ending c := Contract.arrival c + Contract.duration c.
Definition notes_of c := [seq (entry.1, ending c, entry.2) | entry <- Contract.demand c].

Lemma held_by_notes schedule : all no_negative_demand schedule ->
  notes (held_by schedule) (flatten (map notes_of schedule)).
Proof.
elim/last_ind: schedule => [_ | schedule c IH]; first exact: empty_notes_nothing.
rewrite all_rcons map_rcons flatten_rcons /held_by foldl_rcons -/(held_by _) => /andP[+ /IH].
rewrite /with_contract /notes_of /no_negative_demand; move: (held_by _) (flatten _).
elim: Contract.demand => [|[resource amount] rest IH'] held amounts /=; first by rewrite cats0.
by case/andP=> ge0 others noted; rewrite -cat_rcons; apply: IH' => //; apply: with_amount_notes.
Qed.

Lemma limit_is_listed setting resource : resource \in map fst (limits setting) ->
  (resource, Setting_limit setting resource) \in limits setting.
Proof.
have listed (sizes : seq (text * rational)) :
    has_key sizes resource -> (resource, lookup sizes resource) \in sizes.
  rewrite /has_key /lookup; elim: sizes => //= -[name size] rest IH; rewrite inE /= eq_sym.
  by case: eqP => [-> _ | _ /IH]; rewrite inE ?eqxx // => ->; rewrite orbT.
rewrite /Setting_limit /limits map_cat !mem_cat -!/(has_key _ _).
by case: ifP => [/listed-> | _]; rewrite ?orbT // orbF => /listed->.
Qed.

Lemma use_listed c resource amount : uniq (map fst (Contract.demand c)) ->
  (resource, amount) \in Contract.demand c -> use resource c = amount.
Proof.
move=> distinct listed; rewrite /use (big_rem _ listed) /= eqxx big1_seq ?addr0 // => entry.
case/andP=> /eqP same /(map_f fst); rewrite same; move: distinct.
by rewrite (perm_uniq (perm_map _ (perm_to_rem listed))) => /andP[/negPf->].
Qed.

Section Admission.
Variables (setting : Setting) (schedule : seq Contract) (newest : Contract).
Hypothesis setting_valid : valid_setting setting.
Hypothesis contracts_valid : all (valid_contract setting) (rcons schedule newest).
Hypothesis in_order : all (fun c => Contract.arrival c <= Contract.arrival newest) schedule.
Hypothesis so_far : is_feasible schedule setting.

Let load_now resource :=
  \sum_(c <- schedule | is_held setting resource (Contract.arrival newest) c) use resource c.

Let earlier_valid : all (valid_contract setting) schedule.
Proof. by move: contracts_valid; rewrite all_rcons => /andP[]. Qed.

Let demands : all no_negative_demand schedule.
Proof. by apply: sub_all earlier_valid => c /and5P[]. Qed.

Lemma timetable_gives_the_load resource :
  let since := if has_key (Setting.budgets setting) resource then 0 else Contract.arrival newest in
  amount_after (held_by schedule) resource since (~~ Setting.half_open setting) = load_now resource.
Proof.
rewrite /= (amount_afterE _ _ _ (held_by_notes demands)) big_flatten big_map [RHS]big_mkcond.
apply: eq_big_seq => c c_in; rewrite big_map /=; set is_later := if ~~ _ then _ else _.
have -> : is_held setting resource (Contract.arrival newest) c = is_later.
  have /and5P[+ + _ _ _] := allP earlier_valid c c_in.
  rewrite /is_later /is_held /has_duration /ending /has_key (allP in_order) //.
  by case: (_ \in _); case: Setting.half_open => //= *; apply/esym; lra.
case: is_later; last by apply: big_pred0 => entry; rewrite andbF.
by apply: eq_bigl => entry; rewrite andbT.
Qed.

Lemma fitsE : fits (held_by schedule) newest setting =
  all (fun entry => load_now entry.1 + entry.2 <= Setting_limit setting entry.1)
      (Contract.demand newest).
Proof.
rewrite /fits length_eq0; apply: for_each_search => -[resource amount] continue.
by have /= -> := timetable_gives_the_load resource; case: ltP.
Qed.

Lemma fits_is_feasible :
  fits (held_by schedule) newest setting = is_feasible (rcons schedule newest) setting.
Proof.
have /andP[names limits_ge0] := setting_valid.
move: contracts_valid; rewrite all_rcons => /andP[/and5P[_ lasts _ distinct /allP known] _].
have loadE resource : \sum_(c <- rcons schedule newest |
    is_held setting resource (Contract.arrival newest) c) use resource c =
    load_now resource + use resource newest.
  rewrite -cats1 big_cat big_cons big_nil ifT /= ?addr0 // /is_held lexx /=.
  by move: lasts; rewrite /has_duration; case: (resource \in _) => //; case: Setting.half_open; lra.
rewrite fitsE is_feasible_rcons //; apply/allP/allP => fit [resource amount] listed /=.
  rewrite loadE; have [/mapP[[name own] demanded /= same] | idle] :=
    boolP (resource \in map fst (Contract.demand newest)).
    rewrite -{name}same in demanded; rewrite (use_listed distinct demanded).
    rewrite -(lookup_listed names listed) (lookup_listed names (limit_is_listed (map_f _ listed))).
    exact: fit demanded.
  rewrite /use big1_seq ?addr0 => [|entry /andP[/eqP same /(map_f fst)]]; last first.
    by rewrite same (negPf idle).
  exact: (is_feasible_iff_feasible limits_ge0 demands).1 so_far _ _ _ listed.
have /= := fit _ (limit_is_listed (known _ (map_f _ listed))).
by rewrite loadE (use_listed distinct listed).
Qed.
End Admission.

Lemma valid_arrivals_rcons setting earlier item : valid_arrivals setting (rcons earlier item) ->
  valid_arrivals setting earlier /\
  all (fun c => Contract.arrival c <= Contract.arrival item) earlier.
Proof.
rewrite /valid_arrivals !le_sorted_pairwise map_rcons pairwise_rcons all_rcons all_map.
by case/and3P=> /andP[_ ->] ? ->.
Qed.

Lemma admission_is_feasibility setting schedule newest :
  valid_setting setting -> valid_arrivals setting (rcons schedule newest) ->
  is_feasible schedule setting ->
  fits (held_by schedule) newest setting = is_feasible (rcons schedule newest) setting.
Proof.
by move=> ? /[dup] /andP[? _] /valid_arrivals_rcons[_ ?]; apply: fits_is_feasible.
Qed.
