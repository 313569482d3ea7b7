(** [is_feasible] looks only at the starts, yet speaks for every instant: whatever is held at an
    instant is also held at the latest of its starts. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sum_overE A (items : seq A) term : sum_over items term = \sum_(x <- items) term x.
Proof. by rewrite /sum_over foldrE big_map. Qed.

Lemma loadE schedule resource instant setting :
  load schedule resource instant setting =
  \sum_(c <- schedule | is_held setting resource instant c) use resource c.
Proof.
rewrite /load sum_overE [RHS]big_mkcond; apply: eq_bigr => c _; rewrite sum_overE.
rewrite -[holds _ _ _ _]/(is_held setting resource instant c); case: is_held.
  by rewrite /use [RHS]big_mkcond; apply: eq_bigr => -[name amount] _; rewrite andbT.
by apply: big1 => -[name amount] _; rewrite andbF.
Qed.

Definition fits_at setting schedule instant :=
  all (fun limit =>
    \sum_(c <- schedule | is_held setting limit.1 instant c) use limit.1 c <= limit.2)
    (limits setting).

Lemma is_feasibleE schedule setting :
  is_feasible schedule setting =
    all (fun c => fits_at setting schedule (Contract.arrival c)) schedule.
Proof. by apply: eq_all => c; apply: eq_all => -[resource limit]; rewrite loadE. Qed.

Lemma use_ge0 resource c : no_negative_demand c -> 0 <= use resource c.
Proof. by move=> /allP ge0; rewrite /use big_seq_cond sumr_ge0 // => entry /andP[/ge0]. Qed.

Lemma use_of_slots gamma c : lengths_item gamma c -> use SLOTS c = 1.
Proof. by case/and3P=> _ _ /eqP; rewrite /use => ->; rewrite big_cons big_nil eqxx addr0. Qed.

Lemma latest_start (P : pred Contract) schedule : has P schedule ->
  exists latest, [/\ latest \in schedule, P latest
    & {in schedule, forall c, P c -> Contract.arrival c <= Contract.arrival latest}].
Proof.
pose later a b := Contract.arrival b <= Contract.arrival a.
have : sorted later (sort later (filter P schedule)) by apply: sort_sorted => a b; apply: le_total.
have listed c : (c \in sort later (filter P schedule)) = P c && (c \in schedule).
  by rewrite mem_sort mem_filter.
case: sort listed => [|latest rest] listed.
  by move=> _ /hasP[c c_in Pc]; move: (listed c); rewrite c_in Pc.
move=> /(order_path_min (fun _ _ _ ab bc => le_trans bc ab)) /allP is_latest _.
have := listed latest; rewrite mem_head => /esym/andP[? ?]; exists latest; split=> // c c_in Pc.
have : c \in latest :: rest by rewrite listed Pc.
by rewrite inE => /predU1P[-> | /is_latest]; rewrite ?lexx.
Qed.

Lemma overlapping_contracts_fit setting schedule resource limit (P : pred Contract) :
  0 <= limit -> all no_negative_demand schedule ->
  {in schedule, forall start,
    \sum_(c <- schedule | is_held setting resource (Contract.arrival start) c) use resource c
    <= limit} ->
  {in schedule &, forall a b, P a -> P b -> Contract.arrival a <= Contract.arrival b ->
    is_held setting resource (Contract.arrival b) a} ->
  \sum_(c <- schedule | P c) use resource c <= limit.
Proof.
move=> limit_ge0 /allP demands fits overlap.
have [/latest_start[latest [latest_in Platest is_latest]] | none] := boolP (has P schedule);
  last by rewrite big_hasC.
apply: le_trans (fits _ latest_in); rewrite big_mkcond [leRHS]big_mkcond !big_seq.
apply: ler_sum => c c_in; case: ifP => [Pc | _]; first by rewrite overlap ?is_latest.
by case: ifP => // _; apply/use_ge0/demands.
Qed.

Lemma is_feasible_iff_feasible setting schedule :
  no_negative_limit setting -> all no_negative_demand schedule ->
  is_feasible schedule setting <-> feasible setting schedule.
Proof.
move=> /allP limits_ge0 demands; rewrite is_feasibleE; split=> [/allP fits | fits]; last first.
  by apply/allP => c _; apply/allP => -[resource limit]; apply: fits.
move=> instant resource limit listed.
apply: (@overlapping_contracts_fit setting) (limits_ge0 _ listed) demands _ _.
  by move=> start /fits/allP/(_ _ listed).
move=> a b _ _ /andP[_ +] /andP[begun _] ordered; rewrite /is_held ordered.
by case: (_ \in _) => //=; case: Setting.half_open; lra.
Qed.

(** A contract that starts last can overload no earlier instant. *)
Lemma is_feasible_rcons setting schedule newest :
  is_feasible schedule setting ->
  all (fun c => Contract.arrival c <= Contract.arrival newest) schedule ->
  is_feasible (rcons schedule newest) setting =
  fits_at setting (rcons schedule newest) (Contract.arrival newest).
Proof.
rewrite !is_feasibleE all_rcons => /allP fitted /allP earlier; apply: andb_idr => fits.
apply/allP => c c_in; move: (earlier c c_in); rewrite le_eqVlt => /predU1P[-> // | sooner].
apply: sub_all (fitted c c_in) => limit.
by rewrite -cats1 big_cat big_cons big_nil [is_held _ _ _ newest]/is_held (lt_geF sooner) /= addr0.
Qed.
