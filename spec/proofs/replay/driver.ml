(* Reads questions as spec/prove/replay.py writes them, and prints a line of answers for each. *)
module Code = Reference

let word () = Scanf.scanf " %s" Fun.id
let count () = int_of_string (word ())
let list element () = Stdlib.List.init (count ()) (fun _ -> element ())
let pair left right () = let first = left () in (first, right ())
let integer () = Big_int_Z.big_int_of_string (word ())
let number () = let top, bottom = pair integer integer () in Code.fraction top bottom
let text () = Obj.magic (list integer ())
let amounts = list (pair text number)

let setting () =
  let gamma = number () in
  let capacities, budgets = pair amounts amounts () in
  let half_open = count () = 1 in
  let shares = list (pair number number) () in
  { Code.Setting.gamma; capacities; budgets; half_open; elapsed = Fun.flip List.assoc shares }

let contract () =
  let id, value = pair text number () in
  let arrival, duration = pair number number () in
  let tiebreak, demand = pair number amounts () in
  let option = List.nth_opt (list number ()) 0 in
  { Code.Contract.id; value; arrival; duration; tiebreak; demand; option }

let request () =
  let id, arrival = pair text number () in
  let tiebreak, coin = pair number number () in
  { Code.Request.id; arrival; tiebreak; coin; contracts = list contract () }

let show_flag flag = Printf.printf "%d " (Bool.to_int flag)
let show_integer integer = Printf.printf "%s " (Big_int_Z.string_of_big_int integer)
let show_number (number : Code.rational) = List.iter show_integer [ number.qnum; number.qden ]
let show_list show elements = Printf.printf "%d " (List.length elements); List.iter show elements

(* For each contract, whether the reference has it as tentative and as accepted when it arrives. *)
let show_states offers states =
  let show (state : Code.State.t) contract =
    List.iter (fun chosen -> show_flag (List.mem contract chosen)) [ state.tentative;
      state.schedule ]
  in
  List.iter2 (fun offer state -> List.iter (show state) offer) offers states

let slots reference decide =
  let arrivals = list contract () in
  show_states (List.map (fun item -> [ item ]) arrivals) (reference arrivals);
  let step history item =
    let history, (((tentative, accepted), ahead), cutoff) = decide history item in
    List.iter show_flag [ tentative; accepted ];
    List.iter show_number [ ahead; cutoff ];
    history
  in
  ignore (List.fold_left step Code.no_history arrivals)

(* The solver has the recorded answer only if it is asked about the recorded items and limits. *)
let packing setting =
  let epsilon, arrivals = pair number (list request) () in
  let answers = list (pair amounts (list number)) () in
  let solve seen limits =
    let place = List.length seen - 1 in
    let recorded, shares = List.nth answers place in
    if limits = recorded && seen = List.filteri (fun i _ -> i <= place) arrivals
    then List.combine (List.nth seen place).contracts shares
    else []
  in
  let offers = List.map (fun (item : Code.Request.t) -> item.contracts) arrivals in
  show_states offers (Code.scale_packing arrivals setting epsilon solve);
  let step held (item : Code.Request.t) (_, shares) =
    let solution = List.combine item.contracts shares in
    let (held, tentative), accepted = Code.decide_packing held item setting solution in
    let show contract = List.iter show_flag [ tentative = [ contract ];
      tentative = [ contract ] && accepted ] in
    List.iter show item.contracts;
    held
  in
  ignore (List.fold_left2 step Code.empty_timetable arrivals answers)

let certificate setting =
  let seen, limits = pair (list request) amounts () in
  let solution, prices = pair (list number) (list number) () in
  let ties = list (list (pair number number)) () in
  let offers = Code.offers_in_tie_order seen in
  let flaws = Code.find_flaws (Code.packing_program offers limits setting) { solution; prices;
    ties } in
  show_list (fun (words, place) -> show_list show_integer (Obj.magic words);
    show_number place) flaws;
  if flaws = [] then show_list show_number (List.map snd (Code.shares_by_contract offers solution))

let range setting =
  let offers, schedule = pair (list (list contract)) (list contract) () in
  let quotes, step = pair (list (pair (pair text number) number)) number () in
  let lower, upper = Code.supported_range offers setting schedule quotes step in
  List.iter show_number [ lower; upper ]

let answer () =
  (match pair word setting () with
  | "identical", setting ->
      slots
        (fun items -> Code.scale_identical items setting)
        (fun history item -> Code.decide_identical history item setting)
  | "lengths", setting ->
      let alpha = number () in
      slots
        (fun items -> Code.scale_lengths items setting alpha)
        (fun history item -> Code.decide_lengths history item setting alpha)
  | "packing", setting -> packing setting
  | "certificate", setting -> certificate setting
  | _, setting -> range setting);
  print_newline ()

let () = ignore (list answer ())
