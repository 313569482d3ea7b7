(** OPT is at most OPT* for packing items that differ in duration. *)
From Tempsec Require Import CheckerModel Feasibility Benchmarks.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma schedules_solve_the_relaxation setting offers (taken : pred Contract) :
  let gamma := Setting.gamma setting in let schedule := filter taken (flatten offers) in
  let sizes := [seq (entry.1, (1 + gamma) * entry.2 / gamma) | entry <- Setting.capacities setting]
               ++ Setting.budgets setting in
  let x c := if taken c then 1 else 0 in
  0 < gamma -> uniq (map fst (limits setting)) ->
  all (fun c => [&& is_on_time c, Contract.duration c <= gamma & no_negative_demand c]) schedule ->
  all (fun offer => count taken offer <= 1)%N offers -> feasible setting schedule ->
  solves_lp setting offers sizes x /\
  \sum_(c <- flatten offers) x c * Contract.value c = total_value schedule.
Proof.
move=> gamma schedule sizes x gamma_gt0 distinct valid /allP once fits.
have sumE (f : Contract -> rational) contracts :
    \sum_(c <- contracts) x c * f c = \sum_(c <- filter taken contracts) f c.
  rewrite big_filter [RHS]big_mkcond; apply: eq_bigr => c _.
  by rewrite /x; case: ifP; rewrite ?mul1r ?mul0r.
split; last exact: sumE.
split=> [c _ | offer /once | resource size]; first by rewrite /x; case: ifP.
  by rewrite -big_mkcond big_const_seq; case: count => [|[|]] //= _; rewrite addr0.
rewrite sumE -/schedule /lp_entry mem_cat => /orP[/mapP[[name limit] listed [-> ->]] | listed].
  move: distinct; rewrite map_cat cat_uniq has_sym => /and3P[_ /hasPn/(_ _ (map_f fst listed)) + _].
  move=> /negPf /= ->; under eq_bigr do rewrite mulrA.
  rewrite -mulr_suml ler_pmul2r ?invr_gt0 // mulrC.
  by apply: total_service_is_bounded; rewrite // mem_cat listed.
apply: le_trans (fits 1 resource size _); last by rewrite mem_cat listed orbT.
rewrite [leRHS]big_mkcond !big_seq; apply: ler_sum => c /(allP valid) /and3P[/andP[_ begun] _ _].
by rewrite /is_held begun (map_f fst listed) mulr1.
Qed.
