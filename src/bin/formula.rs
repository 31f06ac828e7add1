sigmafix_web::tool_worker!(Formula);
