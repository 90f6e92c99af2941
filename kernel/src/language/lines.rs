//! Consecutive statements that may be one parametrization: `x = cos(t)`, `y = sin(t)`, `t = 0..pi`.

use super::diagnostic::{Diagnostic, Span};
use super::tree::{Form, Node, Statement};

/// A statement, or its error with the span of the statement.
pub type Parsed = Result<Statement, (Diagnostic, Span)>;

/// The coordinates that a statement gives, if it does no more than that and limit the parameter.
fn coordinates(statement: &Statement) -> Option<Vec<&str>> {
    let is_free = |node: &Node| node.names().iter().all(|(name, _)| !["x", "y", "z"].contains(name));
    let mut given = Vec::new();
    for piece in statement.node.pieces() {
        match piece.coordinate() {
            Some((name, formula)) if is_free(formula) && statement.sign != Some(':') => given.push(name),
            None if piece.is_limit() && is_free(piece) => (),
            _ => return None,
        }
    }
    Some(given)
}

/// How many of the first statements go together.
fn length(statements: &[Parsed]) -> usize {
    let (mut given, mut count) = (Vec::new(), 0);
    // Three coordinates, and each end of the range.
    for statement in statements.iter().take(5).map_while(|parsed| parsed.as_ref().ok()) {
        let Some(own) = coordinates(statement) else { break };
        // In `y = 1; x = t; y = t^2` the first line stands alone.
        let is_constant = statement.node.names().len() == 1;
        if own.iter().any(|name| given.contains(name)) || (given.is_empty() && is_constant && own != ["x"]) {
            break;
        }
        given.extend(own);
        count += 1;
    }
    if given.contains(&"x") && given.contains(&"y") { count } else { 1 }
}

/// Makes one statement of each such run. It keeps its lines, since only the session can tell
/// whether a parameter occurs in them.
pub fn grouped(statements: Vec<Parsed>) -> Vec<Parsed> {
    let (mut rest, mut all) = (statements.into_iter(), Vec::new());
    while rest.len() > 0 {
        let count = length(rest.as_slice());
        if count == 1 {
            all.extend(rest.next());
            continue;
        }
        let lines: Vec<Statement> = rest.by_ref().take(count).flatten().collect();
        let pieces = lines.iter().flat_map(|line| line.node.pieces()).cloned().collect();
        let node = Node { form: Form::System(pieces), span: lines[0].node.span.to(lines[count - 1].node.span) };
        all.push(Ok(Statement { node, sign: None, is_last: lines[count - 1].is_last, lines }));
    }
    all
}
