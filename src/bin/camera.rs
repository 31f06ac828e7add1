sigmafix_web::tool_worker!(Camera);
