//! The requests of the shell channel.

use std::collections::VecDeque;

use serde_json::{Map, Value, json};
use tokio::sync::mpsc::UnboundedSender;

use super::outputs::Outputs;
use super::papermill;
use super::pipe::{Described, Task};
use super::sockets::{Channel, Publisher};
use super::supervisor::{Event, INTERRUPTED, Supervisor};
use super::widgets::{Opening, Widget};
use super::wire::Request;
use crate::assist;
use crate::language::diagnostic::Span;
use crate::language::{builtins, names, parser};

pub struct Shell {
    channel: Channel,
    publisher: Publisher,
    supervisor: Supervisor,
    /// The cells that were stored; each one's number is its place, from 1.
    history: Vec<String>,
    /// The requests that were already queued when a cell failed.
    aborted: VecDeque<Request>,
    openings: UnboundedSender<Opening>,
    /// How many definitions the widgets have been given.
    shared: usize,
}

/// The code of a request, and its cursor in bytes. Jupyter counts code points.
fn code_and_cursor(content: &Value) -> (&str, usize) {
    let code = content["code"].as_str().unwrap_or_default();
    (
        code,
        content["cursor_pos"]
            .as_u64()
            .and_then(|cursor| code.char_indices().nth(cursor as usize))
            .map_or(code.len(), |found| found.0),
    )
}

impl Shell {
    pub fn new(
        channel: Channel,
        publisher: Publisher,
        supervisor: Supervisor,
        openings: UnboundedSender<Opening>,
    ) -> Self {
        Self { channel, publisher, supervisor, history: Vec::new(), aborted: VecDeque::new(), openings, shared: 0 }
    }

    /// Returns when the kernel is to end.
    pub async fn serve(mut self) {
        let publisher = self.publisher.clone();
        loop {
            let is_aborted = !self.aborted.is_empty();
            let Some(request) =
                (if is_aborted { self.aborted.pop_front() } else { self.channel.requests.recv().await })
            else {
                return;
            };
            // A signal is dated when the runtime next polls, which must be before this is answered.
            tokio::task::yield_now().await;
            let (_busy, content) = (publisher.busy(&request), &request.content);
            let reply = match request.kind() {
                "execute_request" if is_aborted => json!({"status": "aborted"}),
                "execute_request" => self.execute(&request).await,
                "kernel_info_request" => super::kernel_info(),
                "complete_request" => self.complete(content),
                "inspect_request" => self.inspect(content),
                "is_complete_request" => is_complete(code_and_cursor(content).0),
                "history_request" => self.history(content),
                "shutdown_request" => return super::control::acknowledge_shutdown(&self.channel, &publisher, &request),
                _ => continue,
            };
            self.channel.reply(&request, &reply);
        }
    }

    async fn execute(&mut self, request: &Request) -> Value {
        let (code, is_silent) = (code_and_cursor(&request.content).0, request.content["silent"] == true);
        if !is_silent && request.content["store_history"] != false {
            self.history.push(code.to_owned());
        }
        let count = self.history.len();
        let outputs = Outputs::new(&self.publisher, request);
        outputs.publish("execute_input", &json!({"code": code, "execution_count": count}));
        let (result, payload) = if self.asks_to_exit(code) {
            (Ok(()), json!([{"source": "ask_exit", "keepkernel": false}]))
        } else {
            (self.run_cell(request, papermill::translated(code).as_deref().unwrap_or(code)).await, json!([]))
        };
        let expressions = self.user_expressions(request, result.as_ref().err()).await;
        let mut reply = match result {
            Ok(()) => json!({"status": "ok", "payload": payload}),
            Err(error) => failed(error),
        };
        if reply["status"] == "error" && !is_silent && request.content["stop_on_error"] != false {
            // Let the cells that were sent together with this one arrive.
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
            self.aborted.extend(std::iter::from_fn(|| self.channel.requests.try_recv().ok()));
        }
        (reply["execution_count"], reply["user_expressions"]) = (count.into(), expressions.into());
        reply
    }

    /// Whether a cell is just `exit` or `quit`, with no other meaning. A console then ends; a notebook goes on.
    fn asks_to_exit(&self, code: &str) -> bool {
        let code = code.trim().trim_end_matches(';');
        let word = code.strip_suffix("()").unwrap_or(code).trim_end();
        let is_known = |name: &str| {
            names::is_variable(name) || self.supervisor.definitions.iter().any(|own| own.definition.name == name)
        };
        ["exit", "quit"].contains(&word) && names::split(word, Span::default(), &is_known).is_none()
    }

    async fn run_cell(&mut self, request: &Request, code: &str) -> Result<(), Value> {
        let mut outputs = Outputs::new(&self.publisher, request);
        // Nobody watches a run that takes no input, so it gets only the still picture.
        let is_watched = request.content["allow_stdin"] != false && request.content["silent"] != true;
        let tell = |event| match event {
            Event::Display(content) => outputs.show(&content),
            Event::Live { statement, definitions, setup } if is_watched => {
                let (known, fresh) = (definitions.len(), definitions[self.shared..].to_vec());
                self.shared = known;
                let widget = Widget { id: uuid::Uuid::new_v4().to_string(), statement, known, setup };
                outputs.show(&widget.open(&self.publisher, request));
                drop(self.openings.send(Opening { widget, definitions: fresh }));
            }
            Event::Live { .. } => (),
            Event::Progress(text) => outputs.show_progress(&text),
        };
        self.publisher.set_cell(Some(request));
        let result = self.supervisor.run(Task::Cell, code, request.sent, tell).await;
        self.publisher.set_cell(None);
        outputs.remove_progress();
        if let Err(error) = &result {
            outputs.publish("error", error);
        }
        result
    }

    /// An answer for each key. After a failed cell or an interrupt, that error is the answer.
    async fn user_expressions(&mut self, request: &Request, cell_error: Option<&Value>) -> Map<String, Value> {
        let (mut answers, mut standing) = (Map::new(), cell_error.cloned().map(failed));
        for (key, code) in request.content["user_expressions"].as_object().into_iter().flatten() {
            let answer = match &standing {
                Some(error) => error.clone(),
                None => self.user_expression(request, code.as_str().unwrap_or_default()).await,
            };
            if answer["ename"] == INTERRUPTED {
                standing = Some(answer.clone());
            }
            answers.insert(key.clone(), answer);
        }
        answers
    }

    /// The first output of an expression, or its error.
    async fn user_expression(&mut self, request: &Request, code: &str) -> Value {
        let mut first = None;
        let tell = |event| {
            if let Event::Display(content) = event {
                first.get_or_insert(content);
            }
        };
        if let Err(error) = self.supervisor.run(Task::Expression, code, request.sent, tell).await {
            return failed(error);
        }
        let mut answer = first.unwrap_or_else(|| json!({"data": {}, "metadata": {}}));
        answer["status"] = "ok".into();
        answer
    }

    fn complete(&self, content: &Value) -> Value {
        let (code, cursor) = code_and_cursor(content);
        let statements = parser::parse(code);
        let in_cell = statements
            .iter()
            .flatten()
            .filter_map(|statement| Some(statement.shape()?.name))
            .filter(|name| !name.1.touches(cursor) && !names::is_variable(name.0));
        let (span, found) = assist::complete(
            code,
            cursor,
            self.supervisor
                .definitions
                .iter()
                .map(|described| &described.definition.name[..])
                .chain(in_cell.map(|name| name.0)),
        );
        let [start, end] = [span.start, span.end].map(|offset| code[..offset].chars().count());
        let kind = |own: &assist::Completion| json!({"start": start, "end": end, "text": own.name, "type": if own.builtin.is_some() { "function" } else { "instance" }});
        let (matches, kinds): (Vec<&str>, Vec<Value>) = found.iter().map(|own| (&own.name[..], kind(own))).unzip();
        json!({"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {"_jupyter_types_experimental": kinds}})
    }

    fn inspect(&self, content: &Value) -> Value {
        let (code, cursor) = code_and_cursor(content);
        let mut names = assist::word_at(code, cursor)
            .map(|word| word.0)
            .into_iter()
            .chain(assist::calls_at(code, cursor).into_iter().map(|call| call.0));
        let help = names.find_map(|name| {
            let own = self.supervisor.definitions.iter().rfind(|described| described.definition.name == name);
            own.map(|Described { definition, description }| {
                format!("{name}: {description}\n\n{}", definition.text.chars().take(1000).collect::<String>())
            })
            .or_else(|| Some(builtins::find(&name)?.help()))
        });
        json!({"status": "ok", "found": help.is_some(), "data": help.map_or(json!({}), |help| json!({"text/plain": help})), "metadata": {}})
    }

    fn history(&self, content: &Value) -> Value {
        let number = |key: &str| content[key].as_u64().map(|n| n as usize);
        let mut lines: Vec<(usize, &String)> = (1..).zip(&self.history).collect();
        match content["hist_access_type"].as_str() {
            Some("range") => lines.retain(|line| {
                matches!(content["session"].as_i64(), None | Some(0 | 1))
                    && line.0 >= number("start").unwrap_or(0)
                    && number("stop").is_none_or(|stop| line.0 < stop)
            }),
            Some("search") => {
                lines.retain(|line| matches_glob(content["pattern"].as_str().unwrap_or("*"), line.1));
                let all = lines.clone();
                lines.retain(|line| {
                    content["unique"] != true || !all.iter().any(|later| later.0 > line.0 && later.1 == line.1)
                });
            }
            _ => (),
        }
        let entry = |(line, code): &(usize, &String)| {
            if content["output"] == true { json!([1, line, [code, null]]) } else { json!([1, line, code]) }
        };
        json!({"status": "ok", "history": lines[lines.len().saturating_sub(number("n").unwrap_or(usize::MAX))..].iter().map(entry).collect::<Value>()})
    }
}

/// The content of an `error` message, as a reply.
fn failed(mut error: Value) -> Value {
    error["status"] = "error".into();
    error
}

fn is_complete(code: &str) -> Value {
    match parser::parse(code).iter().all(Result::is_ok) {
        true => json!({"status": "complete"}),
        false if parser::goes_on(code) => json!({"status": "incomplete", "indent": "    "}),
        false => json!({"status": "invalid"}),
    }
}

/// With `*` for any text and `?` for any character.
fn matches_glob(pattern: &str, text: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Whether the pattern so far matches each beginning of the text.
    let mut matches: Vec<bool> = (0..=text.len()).map(|length| length == 0).collect();
    for wanted in pattern.chars() {
        let first = matches.iter().position(|&matched| matched).unwrap_or(usize::MAX);
        matches = (0..=text.len())
            .map(|n| {
                if wanted == '*' {
                    n >= first
                } else {
                    n > 0 && matches[n - 1] && (wanted == '?' || wanted == text[n - 1])
                }
            })
            .collect();
    }
    matches[text.len()]
}
